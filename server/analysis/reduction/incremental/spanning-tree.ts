import type { Place } from '../../../../language/net/net.js';
import type { Piece } from '../graph/piece.js';

export const NO_NODE = -1;

/**
 * A breadth-first tree over a net, in which a node hangs from its elder sibling, or else from its parent. The nodes are
 * numbers: first the pieces, then the places that something takes from. It is built on every edit, hence the arrays.
 */
export class SpanningTree {
  /** Each node comes after the one that it hangs from. */
  readonly order: number[] = [];
  readonly above: Int32Array;
  private readonly places: Place[] = [];
  private readonly nodes = new Map<Place, number>();
  /** The takers of each place as a linked list: its last `in` arc, and for each arc its piece and the arc before. */
  private readonly lastArcs: number[] = [];
  private readonly takers: number[] = [];
  private readonly earlierArcs: number[] = [];
  private readonly reached: Uint8Array;

  constructor(private readonly pieces: readonly Piece[]) {
    for (let piece = pieces.length - 1; piece >= 0; piece--) {
      // A pool links steps that have nothing else to do with each other.
      for (const { place } of pieces[piece].in) if (place.kind !== 'pool') this.addTaker(place, piece);
    }
    const size = pieces.length + this.places.length;
    this.above = new Int32Array(size);
    this.reached = new Uint8Array(size);
    const start = this.places.findIndex(({ kind }) => kind === 'start');
    if (start >= 0) this.grow(pieces.length + start);
    for (let piece = 0; piece < pieces.length; piece++) if (!this.reached[piece]) this.grow(piece);
  }

  nameOf(node: number): string {
    const { pieces, places } = this;
    return node < pieces.length ? pieces[node].name : places[node - pieces.length].name;
  }

  nodeOf(place: Place): number {
    return this.nodes.get(place) ?? NO_NODE;
  }

  private addTaker(place: Place, piece: number): void {
    let node = this.nodes.get(place);
    if (node === undefined) {
      this.nodes.set(place, (node = this.pieces.length + this.places.push(place) - 1));
      this.lastArcs.push(NO_NODE);
    }
    const index = node - this.pieces.length;
    this.earlierArcs.push(this.lastArcs[index]);
    this.lastArcs[index] = this.takers.push(piece) - 1;
  }

  private grow(root: number): void {
    const { order, pieces } = this;
    let next = order.length;
    for (this.reach(root, order.at(-1) ?? NO_NODE); next < order.length; next++) {
      const node = order[next];
      let above = node;
      if (node < pieces.length) for (const { place } of pieces[node].out) above = this.reach(this.nodeOf(place), above);
      else {
        for (let arc = this.lastArcs[node - pieces.length]; arc !== NO_NODE; arc = this.earlierArcs[arc]) {
          above = this.reach(this.takers[arc], above);
        }
      }
    }
  }

  /** Gives what the next sibling will hang from. */
  private reach(node: number, above: number): number {
    if (node === NO_NODE || this.reached[node]) return above;
    this.reached[node] = 1;
    this.above[node] = above;
    this.order.push(node);
    return node;
  }
}
