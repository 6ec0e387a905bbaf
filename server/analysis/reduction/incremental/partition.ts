import type { Place } from '../../../../language/net/net.js';
import { hashName } from '../graph/hash.js';
import type { Side } from '../graph/nodes.js';
import { isSimple, type Link, type Piece } from '../graph/piece.js';

export interface Grain {
  /** The nodes in a chunk, on average. */
  readonly chunk: number;
  /** A transition with more arcs than this is a hub, and lends them to the chunks of their places. */
  readonly hub: number;
}

/** An arc of a hub. */
export interface Loan {
  readonly hub: Piece;
  readonly side: Side;
  readonly link: Link;
}

/** A part of a net that is reduced on its own. */
export class Chunk {
  readonly pieces: Piece[] = [];
  readonly loans: Loan[] = [];
}

export interface Partition {
  readonly chunks: readonly Chunk[];
  /** The transitions that are in no chunk. */
  readonly hubs: readonly Piece[];
}

interface Stop {
  readonly place: Place;
  /** Indices of pieces. */
  readonly takers: number[];
  chunk: Chunk | undefined;
}

/**
 * Cuts a net into connected chunks . Each node joins the chunk of its elder sibling, or else of
 * its parent, in a breadth-first tree, unless the hash of its name begins a new one. So an edit moves only the borders
 * near it, and the result depends on nothing but the net.
 */
export function partition(pieces: readonly Piece[], grain: Grain, seed: number): Partition {
  const stops = stopsOf(pieces);
  const chunks: Chunk[] = [];
  const homes = new Array<Chunk | undefined>(pieces.length).fill(undefined);
  const order: number[] = [];
  const chunkFor = (name: string, former: Chunk | undefined): Chunk =>
    former && hashName(name, seed) % grain.chunk !== 0 ? former : chunks[chunks.push(new Chunk()) - 1];
  const visit = (index: number, former: Chunk | undefined): Chunk => {
    order.push(index);
    return (homes[index] = chunkFor(pieces[index].name, former));
  };
  const arrive = (stop: Stop, former: Chunk | undefined): Chunk => {
    let chunk = (stop.chunk = chunkFor(stop.place.name, former));
    // A pool links steps that have nothing else to do with each other.
    if (stop.place.kind !== 'pool') for (const taker of stop.takers) if (!homes[taker]) chunk = visit(taker, chunk);
    return stop.chunk;
  };

  for (const stop of stops.values()) if (stop.place.kind === 'start') arrive(stop, undefined);
  for (let next = 0, unreached = 0; next < pieces.length; next++) {
    if (next === order.length) {
      while (homes[unreached]) unreached++;
      visit(unreached, chunks.at(-1));
    }
    let chunk = homes[order[next]];
    for (const { place } of pieces[order[next]].out) {
      const stop = stops.get(place);
      if (stop && !stop.chunk) chunk = arrive(stop, chunk);
    }
  }

  const hubs: Piece[] = [];
  for (const index of order) {
    const piece = pieces[index];
    if (!isHub(piece, grain)) homes[index]?.pieces.push(piece);
    else {
      hubs.push(piece);
      for (const side of ['in', 'out'] as const) {
        for (const link of piece[side])
          (stops.get(link.place)?.chunk ?? chunks[0]).loans.push({ hub: piece, side, link });
      }
    }
  }
  return { chunks: chunks.filter((chunk) => chunk.pieces.length + chunk.loans.length > 0), hubs };
}

function isHub({ in: taken, out, personal }: Piece, grain: Grain): boolean {
  return taken.length + out.length > grain.hub && !personal && taken.every(isSimple) && out.every(isSimple);
}

function stopsOf(pieces: readonly Piece[]): Map<Place, Stop> {
  const stops = new Map<Place, Stop>();
  pieces.forEach((piece, index) => {
    for (const { place } of piece.in) {
      const stop = stops.get(place);
      if (stop) stop.takers.push(index);
      else stops.set(place, { place, takers: [index], chunk: undefined });
    }
  });
  return stops;
}
