/** The part of CSPm that the translation uses. As there, values and processes are terms of one grammar. */
export type Term =
  | { readonly kind: 'constant'; readonly value: number | boolean }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'apply'; readonly name: string; readonly operands: readonly Term[] }
  | { readonly kind: 'not'; readonly operand: Term }
  /** Two operands or more. */
  | { readonly kind: 'infix'; readonly operator: Infix; readonly operands: readonly Term[] }
  | { readonly kind: 'if'; readonly condition: Term; readonly yes: Term; readonly no: Term }
  | { readonly kind: Collection; readonly items: readonly Term[] }
  | { readonly kind: 'range'; readonly from: number; readonly to: number }
  /** The tuples of the generators' values that meet the condition. */
  | { readonly kind: 'comprehension'; readonly generators: readonly Generator[]; readonly condition: Term }
  | { readonly kind: 'prefix'; readonly events: readonly Communication[]; readonly next: Term }
  | { readonly kind: 'parallel'; readonly left: Term; readonly shared: Term; readonly right: Term }
  | Replicated;

export type ValueOperator = 'or' | 'and' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '.';
/** Sequence, external choice, internal choice and interleaving. */
export type Combinator = ';' | '[]' | '|~|' | '|||';
export type Infix = ValueOperator | Combinator | '&' | '\\';
/** `productions` is `{| c |}`, all events that begin so. */
export type Collection = 'set' | 'sequence' | 'tuple' | 'productions';

export interface Generator {
  readonly name: string;
  readonly over: Term;
}

export interface Replicated {
  readonly kind: 'replicated';
  readonly operator: Combinator | '||';
  /** One name, or those of a tuple. */
  readonly pattern: readonly string[];
  readonly over: Term;
  /** With `||`, the events of each process. It must join in all of them, and can do no other. */
  readonly alphabet?: Term;
  readonly body: Term;
}

/** `event`, `event!output` or `event?input:from`. */
export interface Communication {
  readonly event: Term;
  readonly output?: Term;
  readonly input?: string;
  readonly from?: Term;
}

export const WILDCARD = '_';

export type Declaration =
  | { readonly kind: 'comment'; readonly text: string }
  | { readonly kind: 'datatype'; readonly name: string; readonly constructors: readonly string[] }
  | { readonly kind: 'channel'; readonly names: readonly string[]; readonly fields: readonly Term[] }
  | Definition
  | Assertion;

/** A parameter that is a constructor makes this one case of a function. */
export interface Definition {
  readonly kind: 'definition';
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Term;
}

export interface Assertion {
  readonly kind: 'assertion';
  readonly specification: Term;
  /** Traces, or stable failures. */
  readonly model: 'T' | 'F';
  readonly implementation: Term;
}

export type Script = readonly Declaration[];
