import { digraphOf } from '../../../language/net/digraph.js';
import { expressionsOf, makeArc, makeTransition } from '../../../language/net/net.js';
import type { Net, Place, Transition } from '../../../language/net/net.js';
import { syncOf } from '../../../language/net/synchronizer.js';

/** The transitions of the written net that one firing stands for, in order. A part that several share fires once. */
export type Script = string | readonly Script[];

/** A place. Its entries are `lets` in the columns before it and `-waitsFor` in those after it. */
export class Row {
  waitsFor: number;
  lets: number;
  readonly before = new Set<Column>();
  readonly after = new Set<Column>();
  /** Equal for rows with the same columns on that side. */
  beforeHash = 0;
  afterHash = 0;
  /** No run brings it more transitions than it waits for. So it opens at most once, and never blocks one. */
  calm = false;
  removed = false;
  /** Its last position among the matrix's changed rows. */
  changedAt = -1;

  constructor(
    public place: Place,
    public index: number,
  ) {
    ({ waitsFor: this.waitsFor, lets: this.lets } = syncOf(place));
  }

  get isSynchronizer(): boolean {
    return this.place.kind === 'place';
  }

  get isSerial(): boolean {
    return this.isSynchronizer && this.before.size * this.after.size * this.waitsFor * this.lets === 1;
  }

  get waitsForAll(): boolean {
    return this.isSynchronizer && this.waitsFor >= this.before.size;
  }

  /** The transitions after it do not compete for it. */
  get letsAll(): boolean {
    return this.calm && this.lets >= this.after.size;
  }
}

export class Column {
  readonly inputs = new Set<Row>();
  readonly outputs = new Set<Row>();
  script: Script;
  removed = false;

  constructor(
    readonly transition: Transition,
    readonly hash: number,
    /** Values or actors may decide whether it fires, or depend on it. No rule fuses or removes it. */
    readonly pinned: boolean,
  ) {
    this.script = transition.name;
  }
}

/** The one element of a set that has no other. */
export function only<T>(set: ReadonlySet<T>): T | undefined {
  return set.size === 1 ? set.values().next().value : undefined;
}

export function every<T>(items: Iterable<T>, test: (item: T) => boolean): boolean {
  for (const item of items) if (!test(item)) return false;
  return true;
}

function scrambled(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2;
}

/** The incidence matrix of a logic net, as the paper's predecessor and successor sets. It is changed in place. */
export class SparseMatrix {
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
  /** Rows at which a rule may newly apply. It only grows, and each rule reads on from where it stopped. */
  readonly changed: Row[] = [];
  readonly fusions: { readonly from: Column; readonly into: Column }[] = [];
  /** Where the current step's part of `changed` begins. */
  private stepStart = 0;
  private readonly newInputs = new Set<Column>();
  private readonly newOutputs = new Set<Column>();

  constructor(private readonly net: Net) {
    const { predecessors, successors } = digraphOf(net);
    const hasConditions = net.transitions.some((transition) => expressionsOf(transition).length > 0);
    this.rows = net.places.map((place, index) => new Row(place, index));
    this.columns = net.transitions.map((transition, index) => {
      const { by, writes } = transition;
      const pinned = hasConditions && (by !== undefined || writes.length + expressionsOf(transition).length > 0);
      const column = new Column(transition, scrambled(index), pinned);
      for (const place of predecessors[this.rows.length + index]) linkInput(column, this.rows[place]);
      for (const place of successors[this.rows.length + index]) linkOutput(column, this.rows[place]);
      return column;
    });
  }

  addInput(column: Column, row: Row): void {
    if (!column.inputs.has(row)) linkInput(column, row);
    this.newInputs.add(column);
    this.touch(row);
  }

  addOutput(column: Column, row: Row): void {
    if (!column.outputs.has(row)) linkOutput(column, row);
    this.newOutputs.add(column);
    this.touch(row);
  }

  removeInput(column: Column, row: Row): void {
    column.inputs.delete(row);
    row.after.delete(column);
    row.afterHash -= column.hash;
    this.newInputs.add(column);
    this.touch(row);
  }

  removeOutput(column: Column, row: Row): void {
    column.outputs.delete(row);
    row.before.delete(column);
    row.beforeHash -= column.hash;
    this.newOutputs.add(column);
    this.touch(row);
  }

  removeRow(row: Row): void {
    row.removed = true;
    for (const column of row.before) this.removeOutput(column, row);
    for (const column of row.after) this.removeInput(column, row);
  }

  removeColumn(column: Column): void {
    column.removed = true;
    for (const row of column.inputs) this.removeInput(column, row);
    for (const row of column.outputs) this.removeOutput(column, row);
  }

  /** For a change to a row that alters what the columns after it can do. */
  touchAfter(row: Row): void {
    for (const column of row.after) this.touchColumn(column);
  }

  touchColumn(column: Column): void {
    this.newInputs.add(column);
  }

  touch(row: Row): void {
    if (!row.removed && row.changedAt < this.stepStart) row.changedAt = this.changed.push(row) - 1;
  }

  /** Ends a step. Rules look through a column only where it has one input or one output, so hubs cost nothing. */
  settle(): void {
    for (const column of this.newInputs) if (column.inputs.size === 1) column.outputs.forEach(this.touch, this);
    for (const columns of [this.newInputs, this.newOutputs]) {
      for (const { inputs, outputs } of columns) {
        if (inputs.size === 1) inputs.forEach(this.touch, this);
        if (outputs.size === 1) outputs.forEach(this.touch, this);
      }
      columns.clear();
    }
    this.stepStart = this.changed.length;
  }

  /** No transition of it is optional: whether one fires also tells of those that it stands for. */
  toNet(): Net {
    const inOrder = (rows: Iterable<Row>): Row[] => [...rows].sort((a, b) => a.index - b.index);
    const arcs = (rows: Iterable<Row>): Transition['in'] => inOrder(rows).map(({ place }) => makeArc(place.name));
    const places = inOrder(this.rows.filter(({ removed }) => !removed)).map(({ place, waitsFor, lets }) =>
      place.kind === 'place' ? { ...place, sync: { waitsFor, lets } } : place,
    );
    const transitions = this.columns
      .filter(({ removed }) => !removed)
      .map(({ transition, inputs, outputs, pinned }) => {
        const { name, label, by, writes, requires, ensures } = transition;
        const kept = { ...(label !== undefined && { label }), ...(pinned && { by, writes, requires, ensures }) };
        return makeTransition(name, { ...kept, in: arcs(inputs), out: arcs(outputs) });
      });
    return { ...this.net, places, transitions };
  }
}

function linkInput(column: Column, row: Row): void {
  column.inputs.add(row);
  row.after.add(column);
  row.afterHash += column.hash;
}

function linkOutput(column: Column, row: Row): void {
  column.outputs.add(row);
  row.before.add(column);
  row.beforeHash += column.hash;
}
