import { ONE_TOKEN, type Bag } from './bag.js';
import type { Code } from './codes.js';
import type { Expr } from './expression.js';
import { NONE } from './collections.js';
import type { Origin } from './origin.js';
import type { Rule } from './rule.js';
import type { Exact, Value } from './value.js';
import type { Workflow } from './workflow.js';

/** What a file defines. Like all of this module it is immutable, has no positions, and survives JSON. */
export interface Model {
  /** The file's own processes in their order, then the imported ones. */
  readonly nets: readonly Net[];
}

export interface Named {
  readonly name: string;
  /** For people only: no analysis depends on it. */
  readonly label?: string;
}

/** One process. */
export interface Net extends Named {
  /** Unique in its model: the name, unless a process of another file has that too. */
  readonly id: string;
  readonly logic?: true;
  /** Defined in another file, and here because it is called, has rules or uses a shared pool. */
  readonly imported?: true;
  /** Its text has an error, which the reader reports. Only its name and its shared pools can be relied on. */
  readonly invalid?: true;
  /** The declarations that the process can see, whether or not it uses them. */
  readonly roles: readonly Role[];
  readonly resources: readonly Named[];
  readonly data: readonly Datum[];
  readonly places: readonly Place[];
  readonly transitions: readonly Transition[];
  /** Those that the file which was read gives it, in the order of their text. So an imported net may have some. */
  readonly rules?: readonly Rule[];
  /** The steps that it was lowered from. An invalid net has them as far as they could be read. */
  readonly workflow?: Workflow;
  /** Of an invalid workflow: a valid net in which a case finishes where it would begin a step that has an error. */
  readonly draft?: Net;
}

/** An invalid net. With `faults`, its places and transitions are as far as they are written, and fit only to be drawn. */
export interface UnfinishedNet extends Net {
  readonly faults?: readonly { readonly node: string; readonly message: string }[];
}

export interface Role extends Named {
  /** Without a list a role has as many members as needed, who are in no other role. */
  readonly members?: readonly string[];
}

export type DataType =
  | { readonly kind: 'bool' | 'real' | 'string' }
  | { readonly kind: 'int'; readonly range?: { readonly min: Exact; readonly max: Exact } }
  | { readonly kind: 'enum'; readonly literals: readonly string[] };

export interface Datum extends Named {
  /** Without a type a datum is a token and has no value. */
  readonly type?: DataType;
  /** Without it the datum starts at any value. */
  readonly initial?: Value;
  /** `= any`: the value comes with the case, so it may be read before it is written. */
  readonly given?: true;
  /** The file that declares it outside any process. Data of one file and name are shared across a call. */
  readonly declaredIn?: string;
  /** The declared name of a shared datum that the process cannot see, and only keeps for those that it calls. */
  readonly carries?: string;
  /** Not declared: in a workflow, the flag that says whether the case has this document. */
  readonly document?: string;
}

export interface Place extends Named {
  readonly kind: 'start' | 'end' | 'pool' | 'place';
  /** What a start or pool holds at first, or an end at last. Empty for other places. */
  readonly bag: Bag;
  readonly capacity?: number;
  /** Of a pool that all cases share: the file that declares it. A net has only those that it uses. */
  readonly declaredIn?: string;
  /** In a logic process; `sync(1, 1)` where absent. The arcs' bags stay ONE_TOKEN: their weights follow from this. */
  readonly sync?: Sync;
  /** Every place, transition and arc that a lowering makes has one. */
  readonly origin?: Origin;
}

export interface Sync {
  readonly waitsFor: number;
  readonly lets: number;
}

export type ArcKind = 'in' | 'out' | 'unless';
export const ARC_KINDS: readonly ArcKind[] = ['in', 'out', 'unless'];

export interface Arc {
  readonly place: string;
  /** The alternatives of `|`. Empty only on an `unless` arc that any token blocks. */
  readonly bags: readonly Bag[];
  readonly when?: Expr;
  readonly origin?: Origin;
}

export interface Write {
  readonly datum: string;
  /** Without it, any value of the type. */
  readonly value?: Expr;
  /** Not in the text of the call: its callee writes the datum. */
  readonly byCallee?: true;
  /** An import made it up, so it is in no data race. */
  readonly assumed?: true;
}

export interface Failure {
  readonly code: Code;
  readonly message: string;
}

export interface Transition extends Named {
  readonly kind: 'task' | 'subnet' | 'silent';
  readonly by?: string;
  /** The id of the process that a subnet calls. */
  readonly calls?: string;
  /** It is no fault if this transition never fires. */
  readonly optional?: true;
  readonly in: readonly Arc[];
  readonly out: readonly Arc[];
  readonly unless: readonly Arc[];
  /** Reset arcs: places that the step empties, after it takes and before it gives. */
  readonly clears: readonly string[];
  readonly reads: readonly string[];
  readonly writes: readonly Write[];
  readonly requires: readonly Expr[];
  readonly ensures: readonly Expr[];
  readonly origin?: Origin;
  /** What an import could not carry over here, as a clause: `the condition "x.ok()" was read as a free choice`. */
  readonly approximation?: string;
  /** The approximation only keeps this step from repeating. That can make another step dead, and no other error. */
  readonly omitsRepeats?: true;
  /** Of a step that an import gave `requires false`, since it goes wrong whenever it runs: the error to report. */
  readonly failure?: Failure;
}

export function makeNet(name: string, parts: Partial<Net> = {}): Net {
  return { id: name, name, roles: NONE, resources: NONE, data: NONE, places: NONE, transitions: NONE, ...parts };
}

export function makePlace(name: string, kind: Place['kind'] = 'place', parts: Partial<Place> = {}): Place {
  return { name, kind, bag: kind === 'place' ? NONE : ONE_TOKEN, ...parts };
}

export function makeTransition(name: string, parts: Partial<Transition> = {}): Transition {
  return {
    name,
    kind: 'task',
    in: NONE,
    out: NONE,
    unless: NONE,
    clears: NONE,
    reads: NONE,
    writes: NONE,
    requires: NONE,
    ensures: NONE,
    ...parts,
  };
}

export const ONE_BAG: readonly Bag[] = [ONE_TOKEN];

/** An `in` or `out` arc. */
export function makeArc(place: string, bag: Bag = ONE_TOKEN, when?: Expr): Arc {
  const bags = bag === ONE_TOKEN ? ONE_BAG : [bag];
  return when ? { place, bags, when } : { place, bags };
}

/** Whether an `in` arc lets its transition fire from an empty place. */
export function takesNothing({ bags }: Arc): boolean {
  return bags.some((bag) => bag.length === 0);
}

export function initialBag(place: Place): Bag {
  return place.kind === 'end' ? NONE : place.bag;
}

/** Whether it has no condition, claim or write. */
export function ignoresValues(transition: Transition): boolean {
  const { requires, ensures, writes } = transition;
  if (requires.length + ensures.length + writes.length > 0) return false;
  return (
    !transition.in.some(hasCondition) && !transition.out.some(hasCondition) && !transition.unless.some(hasCondition)
  );
}

const hasCondition = ({ when }: Arc): boolean => when !== undefined;

/** Every condition and claim of a transition. */
export function conditionsOf(transition: Transition): Expr[] {
  const conditions = [...transition.requires, ...transition.ensures];
  for (const kind of ARC_KINDS) for (const { when } of transition[kind]) if (when) conditions.push(when);
  return conditions;
}

/** Those, and its written values. */
export function expressionsOf(transition: Transition): Expr[] {
  const expressions = conditionsOf(transition);
  for (const { value } of transition.writes) if (value) expressions.push(value);
  return expressions;
}
