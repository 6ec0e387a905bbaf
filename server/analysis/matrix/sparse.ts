import { digraphOf } from '../../../language/net/digraph.js';
import { expressionsOf, makeArc, makeTransition } from '../../../language/net/net.js';
import type { Net, Place, Transition } from '../../../language/net/net.js';
import { syncOf } from '../../../language/net/synchronizer.js';
import { Line } from './line.js';

/** The transitions of the written net that one firing stands for, in order. A part that several share fires once. */
export type Script = string | readonly Script[];

/** A place. Its entries are `lets` in the columns before it and `-waitsFor` in those after it. */
export class Row {
  waitsFor: number;
  lets: number;
  readonly before = new Line<Column>();
  readonly after = new Line<Column>();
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
  readonly inputs = new Line<Row>();
  readonly outputs = new Line<Row>();
  script: Script;
  removed = false;
  /** Which of its sides the current step has changed. */
  change: 'inputs' | 'outputs alone' | undefined;

  constructor(
    readonly transition: Transition,
    readonly hash: number,
    /** Values or actors may decide whether it fires, or depend on it. No rule fuses or removes it. */
    readonly pinned: boolean,
  ) {
    this.script = transition.name;
  }
}

function scrambled(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2;
}

/** The incidence matrix of a logic net, as the paper's predecessor and successor sets. It is changed in place. */
export class SparseMatrix {
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
  /** Rows at which a rule may newly apply. Each rule reads on from where it stopped, so an old entry leaves a gap. */
  readonly changed: (Row | undefined)[] = [];
  /** Each `from` fires in some run exactly if its `into` does. */
  readonly fusions: { readonly from: Column; readonly into: Column }[] = [];
  /** Where the current step's part of `changed` begins. */
  private stepStart = 0;
  private readonly unsettled: Column[] = [];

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
    this.touchColumn(column);
    this.touch(row);
  }

  addOutput(column: Column, row: Row): void {
    if (!column.outputs.has(row)) linkOutput(column, row);
    this.touchColumn(column, 'outputs alone');
    this.touch(row);
  }

  removeInput(column: Column, row: Row): void {
    column.inputs.delete(row);
    row.after.delete(column);
    row.afterHash -= column.hash;
    this.touchColumn(column);
    this.touch(row);
  }

  removeOutput(column: Column, row: Row): void {
    column.outputs.delete(row);
    row.before.delete(column);
    row.beforeHash -= column.hash;
    this.touchColumn(column, 'outputs alone');
    this.touch(row);
  }

  removeRow(row: Row): void {
    row.removed = true;
    this.changed[row.changedAt] = undefined;
    while (row.before.size > 0) this.removeOutput(row.before.items[0], row);
    while (row.after.size > 0) this.removeInput(row.after.items[0], row);
  }

  removeColumn(column: Column): void {
    column.removed = true;
    while (column.inputs.size > 0) this.removeInput(column, column.inputs.items[0]);
    while (column.outputs.size > 0) this.removeOutput(column, column.outputs.items[0]);
  }

  /** For a change to a row that alters what the columns after it can do. */
  touchAfter(row: Row): void {
    for (const column of row.after.items) this.touchColumn(column);
  }

  touchColumn(column: Column, change: Column['change'] = 'inputs'): void {
    if (!column.change) this.unsettled.push(column);
    if (column.change !== 'inputs') column.change = change;
  }

  touch(row: Row | undefined): void {
    if (!row || row.removed || row.changedAt >= this.stepStart) return;
    if (row.changedAt >= 0) this.changed[row.changedAt] = undefined;
    row.changedAt = this.changed.push(row) - 1;
  }

  /** Ends a step. Rules look through a column only where it has one input or one output, so hubs cost nothing. */
  settle(): void {
    for (let column = this.unsettled.pop(); column; column = this.unsettled.pop()) {
      const { inputs, outputs, change } = column;
      if (change === 'inputs' && inputs.size === 1) for (const row of outputs.items) this.touch(row);
      this.touch(inputs.only);
      this.touch(outputs.only);
      column.change = undefined;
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
        return makeTransition(name, { ...kept, in: arcs(inputs.items), out: arcs(outputs.items) });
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
