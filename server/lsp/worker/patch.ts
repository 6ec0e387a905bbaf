import type { Model, Named, Net } from '../../../language/net/net.js';
import { LISTS, positionsIn, sameData } from '../../../language/net/sharing.js';

/** A new element, or a stretch of the earlier list. */
type Piece = Named | [from: number, to: number];
type List = (typeof LISTS)[number];
type NetPatch = Omit<Net, List> & Record<List, Piece[]>;

/** A model as its difference from an earlier one, so that a keystroke does not copy a whole net to the worker. */
export type ModelPatch = readonly NetPatch[];

function piecesOf(earlier: readonly Named[], list: readonly Named[]): Piece[] {
  if (earlier === list) return [[0, list.length]];
  const positionOf = positionsIn(earlier);
  const pieces: Piece[] = [];
  for (const element of list) {
    const position = positionOf(element.name);
    const last = pieces.at(-1);
    if (position === undefined || !sameData(earlier[position], element)) pieces.push(element);
    else if (Array.isArray(last) && last[1] === position) last[1]++;
    else pieces.push([position, position + 1]);
  }
  return pieces;
}

function listOf(earlier: readonly Named[], pieces: readonly Piece[]): readonly Named[] {
  const [first] = pieces;
  if (pieces.length === 1 && Array.isArray(first) && first[1] - first[0] === earlier.length) return earlier;
  const list: Named[] = [];
  for (const piece of pieces) {
    if (Array.isArray(piece)) for (let at = piece[0]; at < piece[1]; at++) list.push(earlier[at]);
    else list.push(piece);
  }
  return list;
}

function netsById(model: Model | undefined): Map<string, Net> {
  return new Map(model?.nets.map((net) => [net.id, net]));
}

export function patchFrom(earlier: Model | undefined, model: Model): ModelPatch {
  const nets = netsById(earlier);
  return model.nets.map((net) => {
    const lists = LISTS.map((key) => [key, piecesOf(nets.get(net.id)?.[key] ?? [], net[key])]);
    return { ...net, ...Object.fromEntries(lists) };
  });
}

export function applyPatch(earlier: Model | undefined, patch: ModelPatch): Model {
  const nets = netsById(earlier);
  return {
    nets: patch.map((net) => {
      const lists = LISTS.map((key) => [key, listOf(nets.get(net.id)?.[key] ?? [], net[key])]);
      return { ...net, ...Object.fromEntries(lists) };
    }),
  };
}
