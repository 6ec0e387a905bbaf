import { writes } from './access.js';
import { closure, lookUp, NONE } from './collections.js';
import type { Datum, Model, Net, Transition } from './net.js';

export function callsOf(net: Net): Transition[] {
  return net.transitions.filter(({ calls }) => calls !== undefined);
}

/** Equal for two data exactly where they are one datum, declared outside both processes. */
export function sharedKey({ origin, name }: Datum): string | undefined {
  return origin === undefined ? undefined : JSON.stringify([origin, name]);
}

type Edges = ReadonlyMap<string, readonly string[]>;

function beyond(edges: Edges, id: string): Set<string> {
  return closure(edges.get(id) ?? NONE, (next) => edges.get(next) ?? NONE);
}

/** How a model's processes call each other. All are given by their ids. */
export class CallGraph {
  private readonly nets: ReadonlyMap<string, Net>;
  private readonly callees: Edges;
  private readonly callers: Edges;
  /** When a depth-first search leaves each: after its callees, unless the call closes a cycle. */
  private readonly ranks = new Map<string, number>();
  private hasCycle = false;

  constructor(readonly model: Model) {
    this.nets = new Map(model.nets.map((net) => [net.id, net]));
    const calledBy = (net: Net): string[] => (net.invalid ? [] : callsOf(net).flatMap(({ calls }) => calls ?? []));
    this.callees = new Map(model.nets.map((net) => [net.id, calledBy(net)]));
    const callers = new Map(model.nets.map(({ id }): [string, string[]] => [id, []]));
    for (const [id, callees] of this.callees) for (const callee of callees) callers.get(callee)?.push(id);
    this.callers = callers;
    this.rank();
  }

  has(id: string): boolean {
    return this.nets.has(id);
  }

  net(id: string): Net {
    return lookUp(this.nets, id);
  }

  /** However indirectly. */
  calleesOf(id: string): ReadonlySet<string> {
    return beyond(this.callees, id);
  }

  /** However indirectly. */
  callersOf(id: string): ReadonlySet<string> {
    return beyond(this.callers, id);
  }

  isRecursive(id: string): boolean {
    return this.hasCycle && this.calleesOf(id).has(id);
  }

  /** These processes and all that they call, each after those of its callees that do not call it back. */
  calleesFirst(ids: Iterable<string>): Net[] {
    const needed = closure(ids, (id) => lookUp(this.callees, id));
    return [...needed].sort((a, b) => lookUp(this.ranks, a) - lookUp(this.ranks, b)).map((id) => this.net(id));
  }

  private rank(): void {
    const entered = new Set<string>();
    const pending = this.model.nets.map(({ id }) => ({ id, isLeaving: false })).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { id, isLeaving } = next;
      if (isLeaving) this.ranks.set(id, this.ranks.size);
      else if (entered.has(id)) this.hasCycle ||= !this.ranks.has(id);
      else {
        entered.add(id);
        pending.push({ id, isLeaving: true });
        for (const callee of lookUp(this.callees, id)) pending.push({ id: callee, isLeaving: false });
      }
    }
  }
}

/** Makes each call one step: every shared datum that its callee writes becomes a free `writes` of the call. */
export function resolveCalls(model: Model): Model {
  if (model.nets.every((net) => callsOf(net).length === 0)) return model;
  const written = new Map<string, ReadonlySet<string>>();
  const writtenBy = ({ calls = '' }: Transition): ReadonlySet<string> => written.get(calls) ?? new Set();
  for (const net of new CallGraph(model).calleesFirst(model.nets.map(({ id }) => id))) {
    const names = new Set(net.transitions.flatMap((transition) => transition.writes.map(({ datum }) => datum)));
    const own = net.data.flatMap((datum) => (names.has(datum.name) ? (sharedKey(datum) ?? []) : []));
    written.set(net.id, new Set([...own, ...callsOf(net).flatMap((call) => [...writtenBy(call)])]));
  }

  const resolve = (net: Net, call: Transition): Transition => {
    if (call.calls === undefined) return call;
    const added = net.data
      .filter((datum) => writtenBy(call).has(sharedKey(datum) ?? '') && !writes(call, datum.name))
      .map(({ name }) => ({ datum: name }));
    return added.length === 0 ? call : { ...call, writes: [...call.writes, ...added] };
  };
  return { nets: model.nets.map((net) => ({ ...net, transitions: net.transitions.map((t) => resolve(net, t)) })) };
}
