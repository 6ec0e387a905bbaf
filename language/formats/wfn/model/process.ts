import type { Mutable, Reference } from 'langium';
import type * as ast from '../../../generated/ast.js';
import { bagOf, ONE_TOKEN, PLAIN, sizeOf, type Bag } from '../../../net/bag.js';
import { MAX_TOKENS } from '../../../net/limits.js';
import { NONE } from '../../../net/collections.js';
import {
  makeTransition,
  ONE_BAG,
  type Arc,
  type Net,
  type Place,
  type Sync,
  type Transition,
  type Write,
} from '../../../net/net.js';
import { quote } from '../../../syntax/quoting.js';
import { spanOf, spanOfReference } from '../../../tree.js';
import type { Expressions } from './expressions.js';
import type { NodeCache } from './node-cache.js';
import { DATUM, PLACE, PROCESS, ROLE, TOKEN, type Names } from './names.js';
import { otherPlacesFor } from './repeated-arcs.js';
import type { FileReport } from './report.js';

const WITHOUT_REPEATS = ['in', 'out', 'unless', 'writes'] as const;
/** A repeated item in these is no error, and is dropped. */
const SETS = ['clears', 'reads'] as const;

/** Turns the places and transitions of one process into plain data. After an error the result means nothing. */
export class ProcessReader {
  constructor(
    private readonly names: Names,
    private readonly expressions: Expressions,
    private readonly report: FileReport,
    private readonly idOf: (process: ast.Process) => string,
    private readonly cache: NodeCache | undefined,
  ) {}

  read(process: ast.Process): Pick<Net, 'places' | 'transitions'> {
    const places: Place[] = [];
    const transitions: Transition[] = [];
    for (const element of process.elements) {
      if (this.report.hasSyntaxError(element)) continue;
      if (element.$type === 'Transition') transitions.push(this.readTransition(element));
      else if (element.$type === 'Places') for (const place of element.places) places.push(this.readPlace(place));
    }
    return { places, transitions };
  }

  readPlace(node: ast.Place): Place {
    return this.cache?.place(node) ?? this.readAndCache(node, this.place);
  }

  /** Of the work in a workflow, all but its documents and its `when`. */
  readTransition(node: ast.Transition): Transition {
    return this.cache?.transition(node) ?? this.readAndCache(node, this.transition);
  }

  private readAndCache<Node extends ast.Place | ast.Transition, Value extends Place | Transition>(
    node: Node,
    read: (this: this, node: Node) => Value,
  ): Value {
    const { failures } = this.report;
    this.names.named = [];
    const value = read.call(this, node);
    if (this.report.failures === failures) this.cache?.store(node, value, this.names.named);
    return value;
  }

  private place(node: ast.Place): Place {
    const { kind } = node.$container;
    const bag = node.bag ? this.bag(node.bag, kind === 'pool') : kind === 'place' ? NONE : ONE_TOKEN;
    const place: Mutable<Place> = { name: node.name, kind, bag };
    if (node.label !== undefined) place.label = node.label;
    if (node.sync) place.sync = this.sync(node.sync);
    if (node.capacity !== undefined) {
      place.capacity = this.report.count(node, 'capacity');
      if (kind !== 'end' && sizeOf(bag) > place.capacity && place.capacity === Number(node.capacity)) {
        const message = `${quote(node.name)} starts with more tokens than this capacity allows.`;
        this.report.error('type-error', message, spanOf(node, 'capacity'));
      }
    }
    return place;
  }

  private sync(node: ast.Sync): Sync {
    const [waitsFor, lets] = [Number(node.waitsFor), Number(node.lets)];
    if (waitsFor === 0 || lets === 0) {
      this.report.error('type-error', 'Both numbers of a `sync` are at least 1.', spanOf(node));
    } else if (waitsFor * lets > MAX_TOKENS) this.report.tooManyTokens(spanOf(node));
    return { waitsFor, lets };
  }

  bag(node: ast.Bag, mayBeEmpty = false): Bag {
    const items = node.items.map((item) => {
      const { token: reference } = item;
      if (reference) this.names.check(this.declared(reference), TOKEN, { node: item, property: 'token', reference });
      return { token: reference?.$refText ?? PLAIN, count: item.count === undefined ? 1 : Number(item.count) };
    });
    const bag = items.length === 1 && items[0].count > 0 ? items : bagOf(items);
    if (bag.some(({ count }) => count > MAX_TOKENS)) this.report.tooManyTokens(spanOf(node));
    else if (bag.length === 0 && !mayBeEmpty) {
      this.report.error('type-error', 'This bag is empty, but at least one token is needed here.', spanOf(node));
    }
    return bag.length === 1 && bag[0].token === PLAIN && bag[0].count === 1 ? ONE_TOKEN : bag;
  }

  private transition(node: ast.Transition): Transition {
    const transition: Mutable<Transition> = makeTransition(node.name);
    transition.kind = node.kind === 'on' ? 'task' : node.kind;
    if (node.label !== undefined) transition.label = node.label;
    if (node.optional) transition.optional = true;
    if (node.calls) {
      const callee = this.names.scope.processes.get(node.calls.$refText);
      const checked = this.names.check(callee, PROCESS, { node, property: 'calls', reference: node.calls });
      if (checked) transition.calls = this.idOf(checked);
    }
    if (node.by) {
      transition.by = this.names.check(this.declared(node.by), ROLE, {
        node,
        property: 'by',
        reference: node.by,
      })?.name;
    }
    for (const clause of node.clauses) this.clause(clause, transition);
    for (const kind of WITHOUT_REPEATS) if (transition[kind].length > 1) this.reportRepeats(node, kind);
    for (const kind of SETS) if (transition[kind].length > 1) transition[kind] = [...new Set(transition[kind])];
    return transition;
  }

  private clause(clause: ast.Transition['clauses'][number], transition: Mutable<Transition>): void {
    switch (clause.$type) {
      case 'Arcs':
        transition[clause.kind] = extended(transition[clause.kind], clause.items.map(this.arc, this));
        return;
      case 'Clears':
        transition.clears = extended(transition.clears, clause.items.map(this.placeOf, this));
        return;
      case 'Reads':
        transition.reads = extended(
          transition.reads,
          clause.items.map((node) => this.datum(node)?.name ?? ''),
        );
        return;
      case 'Writes':
        transition.writes = extended(transition.writes, clause.items.map(this.write, this));
        return;
      case 'Contract': {
        const context = { transition: clause.$container, allowsOld: clause.kind === 'ensures' };
        const condition = this.expressions.condition(clause.condition, context);
        if (condition) transition[clause.kind] = extended(transition[clause.kind], [condition]);
      }
    }
  }

  private write(node: ast.Write): Write {
    const datum = this.datum(node);
    const value =
      datum && node.value && this.expressions.written(node.value, datum, { transition: node.$container.$container });
    return value ? { datum: datum.name, value } : { datum: node.datum.$refText };
  }

  private arc(node: ast.Arc): Arc {
    const { kind, $container: transition } = node.$container;
    const place = this.placeOf(node);
    const bags = node.bags.length > 0 ? node.bags.map((bag) => this.bag(bag)) : kind === 'unless' ? NONE : ONE_BAG;
    const when = node.when && this.expressions.condition(node.when, { transition });
    return when ? { place, bags, when } : { place, bags };
  }

  private placeOf(node: ast.Arc | ast.Clear): string {
    const { place: reference } = node;
    const found = this.names.scope.nodes.get(reference.$refText);
    return this.names.check(found, PLACE, { node, property: 'place', reference })?.name ?? '';
  }

  datum(node: ast.Read | ast.Write | ast.Document): ast.Datum | undefined {
    return this.names.check(this.declared(node.datum), DATUM, { node, property: 'datum', reference: node.datum });
  }

  private declared(reference: Reference): ast.Declaration | undefined {
    return this.names.scope.declarations.get(reference.$refText);
  }

  private reportRepeats(node: ast.Transition, kind: (typeof WITHOUT_REPEATS)[number]): void {
    const firsts = new Map<string, Reference>();
    for (const clause of node.clauses) {
      for (const item of clause.kind === kind ? clause.items : NONE) {
        const reference = 'place' in item ? item.place : item.datum;
        const first = firsts.get(reference.$refText) ?? reference;
        firsts.set(reference.$refText, first);
        if (first === reference) continue;
        const advice = kind === 'in' || kind === 'out' ? ': join the bags with `&` or `|`' : '';
        const message = `This step already has ${quote(`${kind} ${reference.$refText}`)}${advice}.`;
        const related = [{ message: 'The first one is here.', span: spanOfReference(first) }];
        const candidates =
          kind === 'in' || kind === 'out' ? () => otherPlacesFor(node, kind, [first, reference]) : undefined;
        this.report.error('duplicate-name', message, spanOfReference(reference), {
          related,
          ...(candidates && { candidates }),
        });
      }
    }
  }
}

/** Empty lists are shared, and any other belongs to the transition that is being built. */
function extended<T>(list: readonly T[], items: T[]): readonly T[] {
  if (list.length === 0) return items;
  for (const item of items) (list as T[]).push(item);
  return list;
}
