import { lookUp } from './graph.js';
import type { Datum, Model, Net, Transition } from './net.js';

export function callsOf(net: Net): Transition[] {
  return net.transitions.filter(({ calls }) => calls !== undefined);
}

/** Equal for two data exactly where they are one datum, declared outside both processes. */
export function sharedKey({ origin, name }: Datum): string | undefined {
  return origin === undefined ? undefined : JSON.stringify([origin, name]);
}

/** How a model's processes call each other. */
export class CallGraph {
  private readonly nets: ReadonlyMap<string, Net>;
  private readonly direct: ReadonlyMap<string, string[]>;
  private readonly closures = new Map<string, Set<string>>();

  constructor(readonly model: Model) {
    this.nets = new Map(model.nets.map((net) => [net.id, net]));
    const calledBy = (net: Net): string[] => (net.invalid ? [] : callsOf(net).flatMap(({ calls }) => calls ?? []));
    this.direct = new Map(model.nets.map((net) => [net.id, calledBy(net)]));
  }

  has(id: string): boolean {
    return this.nets.has(id);
  }

  net(id: string): Net {
    return lookUp(this.nets, id);
  }

  /** The ids of the processes that one calls, however indirectly. */
  calleesOf(id: string): ReadonlySet<string> {
    let callees = this.closures.get(id);
    if (callees) return callees;
    this.closures.set(id, (callees = new Set(this.direct.get(id))));
    for (const callee of callees) for (const next of this.direct.get(callee) ?? []) callees.add(next);
    return callees;
  }

  callersOf(id: string): Net[] {
    return this.model.nets.filter((net) => this.calleesOf(net.id).has(id));
  }

  /** These processes and all that they call, each after those of its callees that do not call it back. */
  calleesFirst(ids: readonly string[]): Net[] {
    const needed = new Set(ids.flatMap((id) => [id, ...this.calleesOf(id)]));
    const below = (id: string): number => this.calleesOf(id).size - Number(this.calleesOf(id).has(id));
    return [...needed].sort((a, b) => below(a) - below(b)).map((id) => this.net(id));
  }
}

function sharedWrites(net: Net): string[] {
  const written = new Set(net.transitions.flatMap(({ writes }) => writes.map(({ datum }) => datum)));
  return net.data.flatMap((datum) => (written.has(datum.name) ? (sharedKey(datum) ?? []) : []));
}

/** Makes each call one step: every shared datum that its callee writes becomes a free `writes` of the call. */
export function resolveCalls(model: Model): Model {
  if (model.nets.every((net) => callsOf(net).length === 0)) return model;
  const graph = new CallGraph(model);
  const ownWrites = new Map(model.nets.map((net) => [net.id, sharedWrites(net)]));

  const resolve = (net: Net, call: Transition): Transition => {
    if (call.calls === undefined) return call;
    const written = new Set([call.calls, ...graph.calleesOf(call.calls)].flatMap((id) => ownWrites.get(id) ?? []));
    const added = net.data
      .filter((datum) => written.has(sharedKey(datum) ?? '') && !call.writes.some((own) => own.datum === datum.name))
      .map(({ name }) => ({ datum: name }));
    return added.length === 0 ? call : { ...call, writes: [...call.writes, ...added] };
  };
  return { nets: model.nets.map((net) => ({ ...net, transitions: net.transitions.map((t) => resolve(net, t)) })) };
}
