import { dataIn, type Expr } from './expression.js';
import type { Net } from './net.js';
import { printExpr, printName } from './notation.js';

/** A step of one of these transitions after which the condition holds. */
export interface RuleEvent {
  readonly transitions: readonly string[];
  readonly when?: Expr;
}

export type RuleForm =
  'always' | 'never' | 'once' | 'possible' | 'finally' | 'only after' | 'leads to' | 'never after' | 'excludes';

/** What a case must or must not do on its way. Like a net it is immutable, has no positions, and survives JSON. */
export interface Rule {
  readonly form: RuleForm;
  /** For people only: no analysis depends on it. */
  readonly label?: string;
  /** As written, from left to right. `only after` has a third one for `since`, and `finally` has none. */
  readonly events: readonly RuleEvent[];
  /** That of `finally`. */
  readonly condition?: Expr;
}

/** A vacuous rule holds, but only because its left event never occurs. */
export type RuleState = 'holds' | 'broken' | 'vacuous' | 'unknown';

/** Whether a check of its file has something to say about a process: it is the file's own, or has rules in it. */
export function isSubjectOfFile({ imported, rules }: Net): boolean {
  return !imported || rules !== undefined;
}

export function conditionsOfRule({ events, condition }: Rule): Expr[] {
  return condition ? [condition] : events.flatMap(({ when }) => when ?? []);
}

export function dataInRule(rule: Rule): string[] {
  return [...new Set(conditionsOfRule(rule).flatMap(dataIn))];
}

const HEAD_WORDS: ReadonlySet<string> = new Set(['always', 'never', 'once', 'possible', 'finally']);

/** The text of a rule after its label. */
export function printRule({ form, events, condition }: Rule): string {
  if (condition) return `${form} ${printExpr(condition)}`;
  const printEvent = ({ transitions, when }: RuleEvent, event: number): string => {
    const names = transitions.map((name, index) =>
      event + index === 0 && !HEAD_WORDS.has(form) && HEAD_WORDS.has(name) ? `\`${name}\`` : printName(name),
    );
    return names.join(' or ') + (when ? ` when ${printExpr(when)}` : '');
  };
  const [first, ...others] = events.map(printEvent);
  return HEAD_WORDS.has(form)
    ? `${form} ${[first, ...others].join(' then ')}`
    : `${first} ${form} ${others.join(' since ')}`;
}
