import { allOf } from '../../language/net/expression.js';
import { graphOf, type Link } from '../../language/net/graph.js';
import type { Net, Transition } from '../../language/net/net.js';
import { printExpr } from '../../language/net/notation.js';
import { atArc, atTransition, linksOf, MOST_ERRORS, MOST_RELATED, type Cause } from './cause.js';
import {
  dataOf,
  guardsOf,
  noteClauses,
  noteGuard,
  noteWrite,
  sayCondition,
  sayGuard,
  testsActor,
  type Guard,
} from './conditions.js';
import type { Related } from './finding.js';
import { closestGiver, isUniform, provenMismatch } from './mismatch.js';
import { actorsFirst, noActor } from './no-actor.js';
import { placesAfter, startOf } from './paths.js';
import { givingPorts, notePort } from './ports.js';
import { tokenConflict } from './token-conflict.js';
import { sayBags, sayCount, sayList, sayPlace, sayTransition, sayTransitions, sentence } from './wording.js';

/** One cause for each group of dead transitions that are not dead merely because others are. */
export function deadTasks(net: Net, names: readonly string[]): Cause[] {
  const graph = graphOf(net);
  const dead = new Set(names.map((name) => graph.transition(name)));
  const live = placesAfter(net, startOf(net), (transition) => !dead.has(transition));
  const isFed = ({ place }: Link['arc']): boolean => live.has(place) || graph.place(place).place.kind === 'pool';
  const covered = new Set<Transition>();
  const causes: Cause[] = [];
  // What waits for its own result has an input that only dead steps feed, and is a root all the same.
  const roots = [...[...dead].filter((t) => t.in.every(isFed)), ...[...dead].filter((t) => t.in.some(isFed)), ...dead];
  for (const root of roots) {
    if (covered.has(root) || causes.length === MOST_ERRORS) continue;
    const siblings = root.in.flatMap(({ place }) => graph.place(place).takers.map(({ transition }) => transition));
    const group = new Set([root, ...siblings.filter((sibling) => dead.has(sibling) && !covered.has(sibling))]);
    const followers = new Set(group);
    for (const { out } of followers) {
      const next = out.filter(({ place }) => !live.has(place)).flatMap(({ place }) => graph.place(place).takers);
      for (const { transition } of next)
        if (dead.has(transition) && !covered.has(transition)) followers.add(transition);
    }
    for (const follower of followers) covered.add(follower);
    causes.push(deadTask(net, root, [...followers].slice(1), live));
  }
  return causes;
}

function deadTask(
  net: Net,
  transition: Transition,
  followers: readonly Transition[],
  live: ReadonlySet<string>,
): Cause {
  const graph = graphOf(net);
  const [mismatch] = transition.in.flatMap(({ place }) => provenMismatch(net, place) ?? []);
  if (mismatch) return tokenConflict(net, mismatch);
  const guards = guardsOf(transition, 'in');
  const say = (place: string): string => sayPlace(graph.place(place).place);
  const inputs = sayList(transition.in.map(({ place }) => say(place)));
  const uneven = linksOf(transition, 'in').filter(({ arc }) => !isUniform(graph.place(arc.place)));
  const sent = transition.in.flatMap(({ place }) => graph.place(place).givers.flatMap(asGuard));
  const bounded = transition.out.filter(({ place }) => graph.place(place).place.capacity !== undefined);
  const hindrances = [
    ...(transition.in.length > 1 ? [`work in ${inputs} at once`] : []),
    ...uneven.map(({ arc }) => `${sayBags(arc.bags)} in ${say(arc.place)}`),
    ...(guards.length > 0 ? [sayCondition(guards)] : []),
    ...transition.unless.map(
      ({ place, bags }) => `${bags.length > 0 ? `no ${sayBags(bags)}` : 'nothing'} in ${say(place)}`,
    ),
    ...(transition.ensures.length > 0 ? [`values with ${printExpr(allOf(transition.ensures))}`] : []),
    ...bounded.map(({ place }) => `room in ${say(place)}`),
  ];
  if (hindrances.length === 1 && transition.by !== undefined && guards.length > 0 && guards.every(isOnlyAboutActors)) {
    return noActor(net, actorsFirst(guards));
  }
  const isOnlyReason = uneven.length === hindrances.length && sent.length === 0;
  const isFilledOnce = ({ arc }: Link): boolean => graph.place(arc.place).place.kind === 'start';
  const short = uneven
    .filter((link) => isOnlyReason || isFilledOnce(link))
    .flatMap((link) => closestGiver(net, link) ?? []);
  if (short.length > 0) return tokenConflict(net, short[0]);

  const upstream = guardsBefore(net, transition, dataOf([...guards, ...sent]));
  const unfed = transition.in.find(({ place }) => !live.has(place) && graph.place(place).place.kind !== 'pool');
  let reason = `it needs ${sayList(hindrances)}, and that never comes about`;
  if (unfed) reason = `it needs ${say(unfed.place)}, which only steps that never run would fill`;
  else if (hindrances.length === 0 && sent.length > 0)
    reason = `work comes to ${inputs} only when ${sayList(
      sent.map(({ when }) => printExpr(when)),
      'or',
    )}, which never holds there`;
  else if (hindrances.length === 0) reason = `no work ever comes to ${inputs}`;
  else if (hindrances.length === 1 && guards.length > 0 && sent.length === 0) {
    const [nearest] = upstream.guards;
    const behind = nearest ? ` (${sayGuard(nearest)})` : '';
    reason = `it needs ${hindrances[0]}, which never holds for a case that gets to ${inputs}${behind}`;
  } else if (hindrances.length === 1 && transition.unless.length === 1 && sent.length === 0) {
    reason = `whenever its turn comes, there is work in ${say(transition.unless[0].place)}, which holds it back`;
  }
  const also = followers.length > 0 ? `, and so neither can ${sayTransitions(followers, 'or')}` : '';
  const own = (kind: 'in' | 'unless', verb: string): Related[] =>
    linksOf(transition, kind).map((link) => ({
      message: sentence(`${sayTransition(transition)} ${verb} ${say(link.arc.place)}`),
      anchor: atArc(kind, link),
    }));
  const related = [
    ...[...guards, ...sent].map(noteGuard),
    ...own('unless', 'is held back by work in'),
    ...noteClauses(transition, 'ensures'),
    ...upstream.guards.map(noteGuard),
    ...upstream.writes,
    ...(transition.in.length > 1 || uneven.length > 0 ? own('in', 'takes from') : []),
    ...uneven.flatMap(({ arc }) => givingPorts(graph.place(arc.place)).map((port) => notePort(port))),
    ...bounded.map(({ place }) => ({
      message: sentence(`${say(place)} holds at most ${sayCount(graph.place(place).place.capacity ?? 0, 'token')}`),
      anchor: { kind: 'place', place, part: 'capacity' } as const,
    })),
  ];
  return {
    code: 'dead-task',
    message: sentence(`${sayTransition(transition)} can never run${also}: ${reason}.`),
    anchor: atTransition(transition),
    related: related.slice(0, MOST_RELATED),
    witnesses: [],
  };
}

function asGuard(link: Link): Guard[] {
  return link.arc.when ? [{ ...link, side: 'out', when: link.arc.when }] : [];
}

function isOnlyAboutActors(guard: Guard): boolean {
  return testsActor(guard.when) && dataOf([guard]).length === 0;
}

/** The tests of some data, and the writes of them, on the ways that lead to a transition: the nearest first. */
function guardsBefore(net: Net, start: Transition, data: readonly string[]): { guards: Guard[]; writes: Related[] } {
  const found = { guards: [] as Guard[], writes: [] as Related[] };
  const earlier = new Set(data.length > 0 ? [start] : []);
  for (const transition of earlier) {
    if (transition !== start) {
      const written = transition.writes.map(({ datum }) => datum).filter((datum) => data.includes(datum));
      found.writes.push(
        ...written.map((datum) => noteWrite(transition, datum)),
        ...noteClauses(transition, 'ensures', written),
      );
      if (written.length === data.length) continue;
      found.guards.push(
        ...guardsOf(transition, 'in').filter((guard) => dataOf([guard]).some((datum) => data.includes(datum))),
      );
    }
    if (found.guards.length + found.writes.length >= MOST_RELATED) break;
    for (const { place } of transition.in)
      for (const giver of graphOf(net).place(place).givers) earlier.add(giver.transition);
  }
  return found;
}
