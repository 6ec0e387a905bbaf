import type { Mutable } from 'langium';
import type * as ast from '../../../generated/ast.js';
import { bagOf, PLAIN, type Bag } from '../../../net/bag.js';
import { NONE } from '../../../net/collections.js';
import type { Expr } from '../../../net/expression.js';
import { MAX_TOKENS } from '../../../net/limits.js';
import { ARC_KINDS, makePlace, makeTransition, ONE_BAG } from '../../../net/net.js';
import type { Arc, Net, Place, Transition, UnfinishedNet } from '../../../net/net.js';
import type { ProcessScope } from '../../../scope.js';
import { arcsIn, placesIn, spanOf, transitionsIn, writesIn } from '../../../tree.js';
import { usesIn } from '../../../uses.js';
import type { Problem } from '../../source.js';
import { named } from './declarations.js';

/**
 * As much of a process with errors as is written, for its picture. Nothing is checked: an arc to a place that is not
 * declared makes that place, and an expression is its text. Any part of the tree may be missing.
 */
export function unfinishedNet(
  net: Net,
  process: ast.Process,
  scope: ProcessScope,
  errors: readonly Problem[],
): UnfinishedNet {
  const nodes = new Map<string, ast.Place | ast.Transition>();
  for (const node of [...placesIn(process), ...transitionsIn(process)])
    if (node.name !== undefined && !nodes.has(node.name)) nodes.set(node.name, node);
  const places = new Map(net.places.map((pool) => [pool.name, pool]));
  const transitions: Transition[] = [];
  const faults: { node: string; message: string }[] = [];
  for (const [name, node] of nodes) if (node.$type === 'Place') places.set(name, placeOf(node));
  const undeclared = new Map<number | undefined, string>();
  for (const [name, node] of nodes) {
    if (node.$type === 'Transition') {
      transitions.push(transitionOf(node));
      for (const { property, reference } of usesIn(node)) {
        const { $refText: place, $refNode } = reference;
        if (property !== 'place' || !place || places.has(place) || nodes.has(place)) continue;
        places.set(place, makePlace(place));
        undeclared.set($refNode?.offset, place);
      }
    }
    const { start, end } = spanOf(node);
    for (const { span, message } of errors)
      if (start <= span.start && span.start < end) faults.push({ node: undeclared.get(span.start) ?? name, message });
  }
  // In the order of a valid net, so that each role keeps its colour.
  const declared = [...scope.declarations.values()].filter(({ $type }) => $type === 'Role').map(({ name }) => name);
  const roles = [...new Set([...declared, ...transitions.flatMap(({ by }) => by ?? [])])];
  return { ...net, roles: roles.map((name) => ({ name })), places: [...places.values()], transitions, faults };
}

function placeOf(node: ast.Place): Place {
  return makePlace(node.name, node.$container.kind, {
    ...named(node),
    ...(node.bag && { bag: bagAsWritten(node.bag) }),
    ...(node.capacity && { capacity: Number(node.capacity) }),
  });
}

function transitionOf(node: ast.Transition): Transition {
  const transition: Mutable<Transition> = makeTransition(node.name, named(node));
  if (node.kind === 'subnet' || node.kind === 'silent') transition.kind = node.kind;
  if (node.by?.$refText) transition.by = node.by.$refText;
  if (node.calls?.$refText) transition.calls = node.calls.$refText;
  for (const kind of ARC_KINDS) {
    const arcs = arcsIn(node, kind).filter(({ place }) => place?.$refText);
    transition[kind] = [...new Map(arcs.map((arc) => [arc.place.$refText, arcOf(arc)])).values()];
  }
  const cleared = node.clauses.flatMap((clause) => (clause.$type === 'Clears' ? clause.items : []));
  transition.clears = [...new Set(cleared.flatMap(({ place }) => place?.$refText || []))];
  transition.writes = writesIn(node)
    .filter(({ datum }) => datum?.$refText)
    .map(({ datum, value }) => ({ datum: datum.$refText, value: asText(value) }));
  return transition;
}

function arcOf({ place, bags, when, $container: { kind } }: ast.Arc): Arc {
  const written = bags.map(bagAsWritten).filter((bag) => bag.length > 0);
  const unwritten = kind === 'unless' ? NONE : ONE_BAG;
  return { place: place.$refText, bags: written.length > 0 ? written : unwritten, when: asText(when) };
}

/** Whether or not its tokens are declared. */
export function bagAsWritten({ items }: ast.Bag): Bag {
  return bagOf(
    items
      .filter(({ token, count }) => token?.$refText || count)
      .map(({ token, count }) => ({
        token: token?.$refText || PLAIN,
        count: Math.min(Number(count || 1), MAX_TOKENS),
      })),
  );
}

function asText(node: ast.Expression | undefined): Expr | undefined {
  const text = node?.$cstNode?.text;
  return text ? { kind: 'symbol', name: text } : undefined;
}
