import { appended } from '../../../language/net/lists.js';

/** Up to this many items a search is quicker than a Map. */
const FEW = 16;
const NONE: never[] = [];

/**
 * The nonzero entries of one sign in a row or a column, as a set. Nearly all have one or two, and a `Set` for each
 * made garbage collection a third of the reduction's time.
 */
export class Line<T> {
  /** Deleting an item moves the last one into its position. */
  items: readonly T[] = NONE;
  private positions: Map<T, number> | undefined;

  get size(): number {
    return this.items.length;
  }

  /** The item, if there is no other. */
  get only(): T | undefined {
    return this.items.length === 1 ? this.items[0] : undefined;
  }

  has(item: T): boolean {
    return this.positions ? this.positions.has(item) : this.items.includes(item);
  }

  /** The item must be new. */
  add(item: T): void {
    this.positions?.set(item, this.size);
    const items = (this.items = appended(this.items as T[], item));
    if (!this.positions && items.length > FEW) this.positions = new Map(items.map((each, index) => [each, index]));
  }

  /** The item must be there. */
  delete(item: T): void {
    const items = this.items as T[];
    const position = this.positions?.get(item) ?? items.indexOf(item);
    const last = (items[position] = items[items.length - 1]);
    items.pop();
    this.positions?.set(last, position).delete(item);
  }

  equals(other: Line<T>): boolean {
    return this.size === other.size && this.items.every((item) => other.has(item));
  }
}
