// Edits of a process that make one transition come before another.
import type { NetEdit } from '../../../../net/edit.js';
import { freshName, graphOf } from '../../../../net/graph.js';
import { makePlace, ONE_BAG, type Arc, type Net, type Transition } from '../../../../net/net.js';
import { printName } from '../../../../net/notation.js';
import { capitalised } from '../../../../net/words.js';

export interface NetFix {
  readonly title: string;
  readonly edits: readonly NetEdit[];
}

/** Its one arc on that side, apart from those of pools. */
function onlyArc(net: Net, transition: Transition, side: 'in' | 'out'): Arc | undefined {
  const arcs = transition[side].filter(({ place }) => graphOf(net).place(place).place.kind !== 'pool');
  return arcs.length === 1 && !arcs[0].when ? arcs[0] : undefined;
}

function redirect({ name }: Transition, arc: 'in' | 'out', from: Arc, to: Arc): NetEdit {
  return { kind: 'redirect-arc', transition: name, arc, place: from.place, to: to.place };
}

/** Neighbours change places. Of any others, which may be parallel, the one is made to wait for the other. */
export function arcOrderFixes(net: Net, early: Transition, late: Transition): NetFix[] {
  const [earlyName, lateName] = [early, late].map(({ name }) => printName(name));
  const [lateIn, lateOut, earlyIn, earlyOut] = [late, early].flatMap((transition) => [
    onlyArc(net, transition, 'in'),
    onlyArc(net, transition, 'out'),
  ]);
  if (lateIn && lateOut && earlyIn && earlyOut && lateOut.place === earlyIn.place) {
    const edits = [
      redirect(early, 'in', earlyIn, lateIn),
      redirect(early, 'out', earlyOut, lateOut),
      redirect(late, 'in', lateIn, earlyIn),
      redirect(late, 'out', lateOut, earlyOut),
    ];
    return [{ title: `Put ${earlyName} before ${lateName}`, edits }];
  }
  const place = freshName(net, `after${capitalised(early.name)}`);
  const edits: NetEdit[] = [
    { kind: 'add-place', added: makePlace(place) },
    { kind: 'add-arc', transition: early.name, arc: 'out', place, bags: ONE_BAG },
    { kind: 'add-arc', transition: late.name, arc: 'in', place, bags: ONE_BAG },
  ];
  return [{ title: `Let ${lateName} wait for ${earlyName}, with a new place ${printName(place)}`, edits }];
}

/** A transition whose token comes back behind the one that must fire again. */
export function returnFixes(net: Net, from: Transition, to: Transition): NetFix[] {
  const [given, wanted] = [onlyArc(net, from, 'out'), onlyArc(net, to, 'in')];
  if (!given || !wanted || given.place === wanted.place) return [];
  const title = `Let ${printName(from.name)} lead to ${printName(wanted.place)} instead of ${printName(given.place)}`;
  return [{ title, edits: [redirect(from, 'out', given, wanted)] }];
}
