import { plus, type Bag } from '../../../../language/net/bag.js';
import { allOf, FALSE, type Expr } from '../../../../language/net/expression.js';
import { makeNet, makeTransition } from '../../../../language/net/net.js';
import type { Arc, Datum, Net, Place, Role, Transition } from '../../../../language/net/net.js';
import { forEachUse, type Claim, type Clause, type Link, type Piece, type Variable } from './piece.js';

/** Pieces as a net that can be explored. It holds nothing that does not bear on the verdict. */
export interface Assembly {
  readonly net: Net;
  /** By the names of the net's transitions. */
  readonly pieces: ReadonlyMap<string, Piece>;
  /** What its places are assumed never to hold twice over. */
  readonly assumptions: readonly Assumption[];
}

export interface Assumption {
  readonly place: Place;
  readonly bag: Bag;
}

/** Hands out names that differ from each other and from those taken. */
export class Names {
  private readonly counts = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    for (const name of taken) this.counts.set(name, 1);
  }

  static of({ places, transitions }: Net): Names {
    return new Names([...places, ...transitions].map(({ name }) => name));
  }

  like(wanted: string): string {
    let name = wanted;
    let count = this.counts.get(wanted) ?? 0;
    while (this.counts.has(name)) name = `${wanted}#${++count}`;
    this.counts.set(wanted, count).set(name, 1);
    return name;
  }
}

/** `kept` are the places that count even without an arc. */
export function assemble(pieces: readonly Piece[], kept: readonly Place[], roles: readonly Role[]): Assembly {
  const places = new Set(kept);
  const variables = new Set<Variable>();
  const assumptions: Assumption[] = [];
  const addLink = ({ place, once }: Link): void => {
    places.add(place);
    once.forEach((bag) => assumptions.push({ place, bag }));
  };
  pieces.forEach((piece) => {
    piece.in.forEach(addLink);
    piece.out.forEach(addLink);
    piece.unless.forEach(addLink);
    piece.clears.forEach((place) => places.add(place));
    forEachUse(piece, (variable) => variables.add(variable));
  });
  const names = new Names([...places, ...pieces.filter(({ personal }) => personal)].map(({ name }) => name));
  const named = new Map<string, Piece>();
  const transitions = pieces.map((piece) => {
    const name = piece.personal ? piece.name : names.like(piece.name);
    named.set(name, piece);
    return transitionOf(name, piece);
  });
  const net = makeNet('Remainder', {
    roles: rolesOf(pieces, roles),
    data: [...variables].map(declarationOf),
    places: [...places],
    transitions,
  });
  return { net, pieces: named, assumptions };
}

export function transitionOf(name: string, piece: Piece): Transition {
  const { clauses, personal } = piece;
  const plain = makeTransition(name, {
    in: piece.in.map(arcOf),
    out: piece.out.map(arcOf),
    unless: piece.unless.map(arcOf),
    clears: piece.clears.map(({ name }) => name),
  });
  const performed = personal?.by === undefined ? plain : { ...plain, by: personal.by };
  return clauses.length > 0 ? withClauses(performed, clauses) : performed;
}

function withClauses(transition: Transition, clauses: readonly Clause[]): Transition {
  const claims = (kind: Claim['kind']): Expr[] =>
    clauses.flatMap((clause) => (clause.kind !== 'write' && clause.kind === kind ? clause.expr : []));
  const writings = clauses.filter((clause) => clause.kind === 'write');
  const [taken, guards] = [[...transition.in], claims('guard')];
  if (guards.length > 0) taken[0] = { ...taken[0], when: allOf(guards) };
  return {
    ...transition,
    in: taken,
    writes: writings.map(({ target, value }) => (value ? { datum: target.name, value } : { datum: target.name })),
    requires: claims('requires'),
    ensures: [...writings.flatMap(({ ensures }) => ensures), ...claims('ensures')],
  };
}

/** The net with a transition for each assumption that is a fault exactly where the assumption fails. */
export function withProbes(net: Net, assumptions: readonly Assumption[]): Net {
  const names = Names.of(net);
  const probes = assumptions.map(({ place, bag }) => {
    const twice = [{ place: place.name, bags: [plus(bag, bag)] }];
    return makeTransition(names.like('probe'), { in: twice, out: twice, requires: [FALSE], optional: true });
  });
  return probes.length > 0 ? { ...net, transitions: [...net.transitions, ...probes] } : net;
}

function arcOf({ place, bags, when }: Link): Arc {
  return when ? { place: place.name, bags, when: when.expr } : { place: place.name, bags };
}

function declarationOf({ name, type, initial }: Variable): Datum {
  return initial === undefined ? { name, type, given: true } : { name, type, initial };
}

/** Those who perform a step, and those whose tokens such a step takes. */
function rolesOf(pieces: readonly Piece[], roles: readonly Role[]): Role[] {
  const used = new Set<string | undefined>();
  for (const piece of pieces) {
    if (!piece.personal) continue;
    used.add(piece.personal.by);
    for (const { bags } of piece.in) for (const { token } of bags.flat()) used.add(token);
  }
  return roles
    .filter(({ name }) => used.has(name))
    .map(({ name, members }) => (members ? { name, members } : { name }));
}
