import type { Expr } from '../net/expression.js';
import type { DataType, Failure } from '../net/net.js';
import type { Exact, Value } from '../net/value.js';
import type { Dialect } from '../formats/conditions/dialects.js';
import type { Problem, Span } from '../formats/source.js';
import type { EngineName } from './engines.js';

type DeepReadonly<T> =
  T extends Map<infer K, infer V> ? ReadonlyMap<K, DeepReadonly<V>> : { readonly [K in keyof T]: DeepReadonly<T[K]> };

/** What a reader gives. The types below can be changed only while it builds one, and in the lowering's own copy. */
export type WrittenDiagram = DeepReadonly<Diagram>;

/** What becomes one net: a process, or the processes that message flows join. */
export interface Diagram {
  readonly id: string;
  readonly name: string;
  readonly span: Span;
  readonly pools: readonly Pool[];
  readonly messages: readonly MessageFlow[];
  readonly problems: readonly Omit<Problem, 'candidates'>[];
  /** It lies in another file, so its spans mean nothing here. */
  readonly imported?: true;
}

/** The content of a process or a subprocess. */
export interface Scope {
  nodes: FlowNode[];
  flows: SequenceFlow[];
  /** Its activities that no flow leads to may start in any order and number. */
  readonly adHoc?: boolean;
}

export interface Pool extends Scope {
  /** What calls name it by. Unique among the pools of a model. */
  readonly id: string;
  /** Its id in the file. */
  readonly writtenId: string;
  readonly name: string;
  readonly span: Span;
  /** By the names that conditions use. */
  readonly variables: Map<string, Variable>;
  /** Whether it is a fault that a condition names a variable that is not among them. */
  readonly declaresVariables: boolean;
  /** What runs it. Without one, the standard. */
  engine?: EngineName;
  /** It is marked as executable, but neither the file nor the user says by which engine. */
  readonly hasUnknownEngine?: boolean;
  /** Another process calls it, and so may catch what it throws. */
  isCalled?: boolean;
}

export interface Variable {
  readonly name: string;
  readonly span: Span;
  /** Where the file gives none that the net has, conditions may imply one. */
  type?: DataType;
  inferred?: true;
  /** It stands for a call, or for whether something is missing. */
  readonly computed?: true;
  /** The names and paths that its value follows from, where that is not just its own name. */
  readonly dependsOn?: readonly string[];
  /** It says whether this is missing. */
  readonly absenceOf?: string;
  /** Of a string without a type: the values that a choice lists, and that are taken to be all unless more are shown. */
  guessedValues?: readonly string[];
  initial?: Value;
  /** The value comes with the case. */
  given?: true;
  /** It is declared in the net even if nothing uses it. */
  readonly local?: true;
}

/** What a value can be. With neither a list nor bounds, anything. */
export interface Possible {
  /** `null` is a missing value. */
  readonly values?: readonly (Value | null)[];
  readonly min?: Exact;
  readonly max?: Exact;
  /** It is the variable's own value with something added. */
  readonly grows?: boolean;
  /** It comes from an expression that is not evaluated, and not from a person or another system. */
  readonly isComputed?: boolean;
  /** The variable may also stay as it was. */
  readonly mayKeep?: boolean;
}

/** What a mapping, a form, a script or a decision sets. It becomes a write only if a condition depends on it. */
export interface Assignment extends Possible {
  /** A name or a path. */
  readonly name: string;
  /** What makes it: `its form`. */
  readonly by: string;
  /** Each thread has a copy of the variable, so parallel steps do not race for it. */
  readonly isPerThread?: boolean;
  readonly span: Span;
}

export interface Access {
  readonly variable: Variable;
  readonly span: Span;
  /** Of a write; without it, any value. */
  readonly value?: Expr;
  /** Of a write without `value`: what holds of the new value. */
  readonly ensures?: Expr;
  /** What computes the value, where that is not evaluated: `its script`. */
  readonly computedBy?: string;
  /** Of a write that the file does not show. */
  readonly assumed?: true;
}

export interface Performer {
  readonly name: string;
  readonly kind: 'role' | 'resource';
  readonly span: Span;
}

export interface ConditionText {
  readonly dialect?: Dialect;
  readonly text: string;
  readonly span: Span;
}

export interface Trigger {
  readonly kind:
    | 'message'
    | 'timer'
    | 'signal'
    | 'condition'
    | 'error'
    | 'escalation'
    | 'cancel'
    | 'terminate'
    | 'link'
    | 'compensation';
  /** What pairs a throw with a catch. A catch without one takes all of its kind. */
  readonly code?: string;
  /** The id of the error or escalation that it names. It pairs those that have no code. */
  readonly ref?: string;
  /** A signal that does not leave its process instance. */
  readonly confined?: boolean;
  /** It occurs at most once while its activity runs. */
  readonly once?: boolean;
}

export type Join = 'exclusive' | 'parallel' | 'inclusive';

/**
 * `exclusive` takes the first flow whose condition holds, and `event` the flow whose event comes. The others take each
 * flow whose condition holds: where there is none, `inclusive` is stuck and `parallel` ends the thread.
 */
export type Split = Join | 'event';

export interface FlowNode {
  readonly id: string;
  /** Of a node that is not drawn: the id of the element that implies it. */
  readonly writtenId?: string;
  readonly name: string | undefined;
  readonly span: Span;
  kind: 'activity' | 'gateway' | 'start' | 'end' | 'catch' | 'throw' | 'boundary';
  /** What messages call its kind: `parallel gateway`. */
  noun: string;
  join: Join;
  split: Split;
  trigger?: Trigger;
  /** Of a boundary event. */
  host?: FlowNode;
  /** Of a boundary event, or the start of an event subprocess. */
  interrupts: boolean;
  /** It is no start event, but starts its process as one does. */
  instantiates?: boolean;
  /** An activity that waits for its message before it sends any. Others send first. */
  receivesFirst?: boolean;
  inner?: Scope;
  /** An event subprocess. */
  triggered?: boolean;
  /** It undoes other work, and is no part of the normal flow. */
  compensates?: boolean;
  /** The id of the pool that it calls and waits for. */
  calls?: string;
  /** In place of that: the pools of which it calls one. */
  mayCall?: readonly string[];
  /** Of a throw that stands for a callee's: the words for that callee. */
  thrownBy?: string;
  /** The name of the message that it sends or waits for, unless that is computed. */
  messageName?: string;
  /** An activity that waits for a person or a message. */
  waitsLong?: boolean;
  /** It has several instances, and so may have none. */
  skippable?: boolean;
  /** It is no fault if it never runs. */
  optional?: boolean;
  /** No run gets to it, which has been said. */
  cutOff?: boolean;
  /** What goes wrong whenever it runs. */
  failure?: Failure;
  /** The written node that it and its siblings stand for. */
  readonly copyOf?: FlowNode;
  /** Of a gateway that is not drawn: the nodes after it, which it lets one thread into at a time. */
  readonly sideThread?: readonly FlowNode[];
  loop?: { readonly condition?: ConditionText; readonly testBefore: boolean; readonly bounded: boolean };
  performers: readonly Performer[];
  readonly reads: Access[];
  readonly writes: Access[];
  /** In the order in which they are made. */
  assignments?: readonly Assignment[];
  /** Whether it may set variables besides those. Where the file does not say, that follows from its kind. */
  setsOthers?: boolean;
  /** The only values that data can have at its conditions, by their names in the net. */
  knownValues?: Map<string, readonly Value[]>;
  /** The data whose values at its conditions are all listed or bounded. */
  shownData?: Set<string>;
  /** What is not carried over exactly, each as a clause. */
  readonly approximations: Approximation[];
}

export interface Approximation {
  readonly clause: string;
  readonly span: Span;
  /** It only allows more than the file means, so no `sound` rests on it and it needs no warning. */
  readonly harmless?: true;
  /** It only leaves runs out, so no run that goes wrong is due to it. */
  readonly omitsRuns?: true;
  /** The same, but a step may be dead for lack of those runs. */
  readonly omitsRepeats?: true;
}

export interface SequenceFlow {
  /** In the file; of a flow that is not drawn, that of the element that implies it. */
  readonly id: string;
  source: FlowNode;
  target: FlowNode;
  readonly span: Span;
  readonly name?: string;
  readonly condition?: ConditionText;
  /** It is taken when no condition beside it holds. */
  readonly otherwise?: boolean;
  /** The condition as the lowering parsed it. A condition without it may hold or not. */
  test?: Expr;
  /** Where a default flow has a condition, which does not count. */
  readonly ignoredCondition?: Span;
  /** What goes wrong whenever the drawing would take it. */
  failure?: Failure;
}

/** An end that is absent lies outside what is modelled: at a pool as a whole, or in one that is not drawn. */
export interface MessageFlow {
  readonly id: string;
  readonly source: FlowNode | undefined;
  readonly target: FlowNode | undefined;
  readonly span: Span;
}

export function makeNode(parts: Pick<FlowNode, 'id' | 'span' | 'kind' | 'noun'> & Partial<FlowNode>): FlowNode {
  const lists = { performers: [], reads: [], writes: [], approximations: [] };
  return { name: undefined, join: 'exclusive', split: 'parallel', interrupts: true, ...lists, ...parts };
}

export function approximate(
  node: FlowNode,
  clause: string,
  span: Span = node.span,
  kind: Pick<Approximation, 'omitsRepeats'> = {},
): void {
  if (!node.approximations.some((known) => known.clause === clause))
    node.approximations.push({ clause, span, ...kind });
}

/** A scope and all that lie in it, outermost first. */
export function scopesIn(outer: Scope): Scope[] {
  const scopes = [outer];
  for (const { nodes } of scopes) for (const { inner } of nodes) if (inner) scopes.push(inner);
  return scopes;
}

export function nodesIn(outer: Scope): FlowNode[] {
  return scopesIn(outer).flatMap(({ nodes }) => nodes);
}

/** The node, and all that lie in it. */
export function withInnerNodes(node: FlowNode): FlowNode[] {
  return node.inner ? [node, ...nodesIn(node.inner)] : [node];
}

/** Whether it is an event that throws its trigger, and does not wait for it. */
export function isThrowing({ kind }: FlowNode): boolean {
  return kind === 'throw' || kind === 'end';
}
