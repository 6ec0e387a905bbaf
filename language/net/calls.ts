import type { Datum, Model, Net, Transition } from './net.js';

export function callsOf(net: Net): Transition[] {
  return net.transitions.filter(({ calls }) => calls !== undefined);
}

/** Equal for two data exactly where they are one datum, declared outside both processes. */
export function sharedKey({ origin, name }: Datum): string | undefined {
  return origin === undefined ? undefined : JSON.stringify([origin, name]);
}

/** The ids of the processes that each process calls, however indirectly. */
export function calleesOf(model: Model): (id: string) => ReadonlySet<string> {
  const direct = new Map(model.nets.map((net) => [net.id, callsOf(net).flatMap(({ calls }) => calls ?? [])]));
  const known = new Map<string, Set<string>>();
  return (id) => {
    let callees = known.get(id);
    if (callees) return callees;
    known.set(id, (callees = new Set(direct.get(id))));
    for (const callee of callees) for (const next of direct.get(callee) ?? []) callees.add(next);
    return callees;
  };
}

function sharedWrites(net: Net): string[] {
  const written = new Set(net.transitions.flatMap(({ writes }) => writes.map(({ datum }) => datum)));
  return net.data.flatMap((datum) => (written.has(datum.name) ? (sharedKey(datum) ?? []) : []));
}

/** Makes each call one step: every shared datum that its callee writes becomes a free `writes` of the call. */
export function resolveCalls(model: Model): Model {
  if (model.nets.every((net) => callsOf(net).length === 0)) return model;
  const callees = calleesOf(model);
  const ownWrites = new Map(model.nets.map((net) => [net.id, sharedWrites(net)]));

  const resolve = (net: Net, call: Transition): Transition => {
    if (call.calls === undefined) return call;
    const written = new Set([call.calls, ...callees(call.calls)].flatMap((id) => ownWrites.get(id) ?? []));
    const added = net.data
      .filter((datum) => written.has(sharedKey(datum) ?? '') && !call.writes.some((own) => own.datum === datum.name))
      .map(({ name }) => ({ datum: name }));
    return added.length === 0 ? call : { ...call, writes: [...call.writes, ...added] };
  };
  return { nets: model.nets.map((net) => ({ ...net, transitions: net.transitions.map((t) => resolve(net, t)) })) };
}
