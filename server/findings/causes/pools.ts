// What is borrowed from a pool and not given back as it was taken.
import { countIn, covers, PLAIN, sameBag, type Bag } from '../../../language/net/bag.js';
import type { PlaceNode } from '../../../language/net/graph.js';
import type { Place, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { atArc, atTransition, MOST_RELATED, noteAt, type Cause } from '../cause.js';
import type { Related } from '../finding.js';
import { isPool, placesAfter } from '../paths.js';
import { bagTaken, givingPorts, kindOfToken, notePort, takingPorts, typesNotIn, type Port } from './ports.js';
import { futureOf, type Delivery, type Firing, type History } from '../runs/history.js';
import { sayBag, sayPlace, sayTransition, sayTransitions, sentence } from '../wording.js';

/** A taking from the pool and the giving back that follows it. One of the two may be missing. */
interface Loan {
  readonly taken?: Firing;
  readonly returned?: Firing;
}

function bagGiven({ gave }: Firing, pool: string): Bag {
  return gave.find(({ place }) => place === pool)?.bag ?? [];
}

function carriesFrom(pool: Place, { bag }: Delivery): boolean {
  return bag.some(({ token }) => token !== PLAIN && countIn(pool.bag, token) > 0);
}

/** A firing inherits the open loans of the firings that it took from, and a return closes the latest of them. */
function unbalancedLoans(history: History, pool: string): Loan[] {
  const unbalanced: Loan[] = [];
  const open = new Set<Firing>();
  const latestOpen = new Map<Firing | undefined, Firing | undefined>();
  const earlier = new Map<Firing, Firing | undefined>();
  for (const firing of history.firings) {
    const inherited = firing.took.filter(({ place }) => !isPool(history.net, place));
    let loan = inherited.map(({ giver }) => latestOpen.get(giver)).find((taken) => taken && open.has(taken));
    if (bagTaken(firing, pool).length > 0) {
      earlier.set(firing, loan);
      open.add((loan = firing));
    }
    const given = bagGiven(firing, pool);
    if (given.length > 0) {
      if (!loan || !sameBag(bagTaken(loan, pool), given)) unbalanced.push({ taken: loan, returned: firing });
      if (loan) open.delete(loan);
      loan &&= earlier.get(loan);
    }
    latestOpen.set(firing, loan);
  }
  return [...unbalanced, ...[...open].map((taken) => ({ taken }))];
}

/** The waiting work that has borrowed from the pool and can still get to a step that gives back. */
export function borrowerOf(history: History, { place, givers, takers }: PlaceNode): Delivery | undefined {
  const returning = new Set(givers.map(({ transition }) => transition));
  const taking = new Set(takers.map(({ transition }) => transition));
  const passes = (transition: Transition): boolean => !taking.has(transition) && !returning.has(transition);
  const mayReturn = (delivery: Delivery): boolean =>
    carriesFrom(place, delivery) ||
    [...placesAfter(history.net, [delivery.place], passes)].some((name) =>
      history.graph.place(name).takers.some(({ transition }) => returning.has(transition)),
    );
  const { taken } = unbalancedLoans(history, place.name).find(({ returned }) => !returned) ?? {};
  const waiting = taken ? futureOf(history, taken).filter(({ left }) => left.length > 0) : [];
  return waiting.slice(0, MOST_RELATED).find(mayReturn);
}

/** Nothing where the pool is as it was at first. */
export function unbalancedPool(history: History, node: PlaceNode): Cause | undefined {
  const { place } = node;
  const held = history.state.tokens(place.name);
  const loans = sameBag(held, place.bag) ? [] : unbalancedLoans(history, place.name);
  // One branch may give back what a parallel one has taken, so only a surplus shows a return to be one too many.
  const loan = loans.find(({ taken, returned }) =>
    taken ? returned || !covers(held, place.bag) : !covers(place.bag, held),
  );
  if (!loan) return undefined;
  const { taken, returned } = loan;
  const side = taken ? 'in' : 'out';
  const ports = [...givingPorts(node), ...takingPorts(node).filter(({ link }) => link)];
  const primary = ports.find((port) => port.side === side && port.link?.transition === (taken ?? returned)?.transition);
  if (!primary?.link) return undefined;
  const isPartner = (port: Port): number => Number(port.link?.transition === returned?.transition);
  const others = ports.filter((port) => port !== primary).sort((a, b) => isPartner(b) - isPartner(a));

  const holder = taken && !returned ? lastHolder(taken, place) : undefined;
  const [out, back] = [taken ? bagTaken(taken, place.name) : [], returned ? bagGiven(returned, place.name) : []];
  const kinds = [...typesNotIn(out, back), ...typesNotIn(back, out)].map((token) => kindOfToken(history.net, token));
  const kind = kinds.find((candidate) => candidate !== 'plain');
  const state = `${sayPlace(place)} is left with ${sayBag(held)} instead of ${sayBag(place.bag)}`;
  return {
    code: kind === undefined ? 'count-mismatch' : kind === 'datum' ? 'data-conflict' : 'resource-conflict',
    message: sentence(`${sayLoan(loan, node, holder)}, so the case cannot finish properly: ${state}.`),
    anchor: atArc(side, primary.link, 'bag'),
    related: [
      ...(holder && holder !== taken ? [noteHolder(holder)] : []),
      ...others.slice(0, MOST_RELATED).map((port) => notePort(port)),
    ],
    witnesses: [taken, returned, holder],
  };
}

function sayLoan({ taken, returned }: Loan, { place: pool, givers }: PlaceNode, holder?: Firing): string {
  const takes = taken && `${sayTransition(taken.transition)} takes ${sayBag(bagTaken(taken, pool.name))}`;
  const gives = returned && `${sayTransition(returned.transition)} gives back ${sayBag(bagGiven(returned, pool.name))}`;
  if (!takes) return `${gives} to the pool ${sayPlace(pool)}, which is more than the case has borrowed`;
  const returners = sayTransitions(
    givers.map(({ transition }) => transition),
    'or',
  );
  let never = returners ? `the case goes on without ${returners} giving it back` : 'nothing gives it back';
  if (returners && holder && holder !== taken && !holder.gave.some((delivery) => carriesFrom(pool, delivery))) {
    const when = holder.transition.out.find(({ place }) => place === pool.name)?.when;
    const lapse = when ? `gives it back only when ${printExpr(when)}` : 'neither passes it on nor gives it back';
    never = `${sayTransition(holder.transition)} ${lapse}`;
  }
  return `${takes} from the pool ${sayPlace(pool)}, and ${gives ?? never}`;
}

/** The last step that was passed the borrowed token. */
function lastHolder(taken: Firing, pool: Place): Firing {
  const onward = ({ gave }: Firing): Firing | undefined =>
    gave.find((delivery) => carriesFrom(pool, delivery))?.takers[0];
  let last = taken;
  for (let next = onward(last); next; next = onward(last)) last = next;
  return last;
}

function noteHolder({ transition: step }: Firing): Related {
  return noteAt(atTransition(step), `${sayTransition(step)} is the last to hold it, and does not give it back`);
}
