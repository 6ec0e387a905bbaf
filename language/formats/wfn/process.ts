import type { AstNode, Reference } from 'langium';
import type * as ast from '../../generated/ast.js';
import { bagOf, ONE_TOKEN, PLAIN, sizeOf, type Bag } from '../../net/bag.js';
import type { Expr } from '../../net/expression.js';
import { MAX_TOKENS } from '../../net/limits.js';
import type { Arc, Net, Place, Sync, Transition, Write } from '../../net/net.js';
import { quote } from '../../syntax/quoting.js';
import { spanOf, spanOfReference } from '../../tree.js';
import { named } from './declarations.js';
import type { Expressions } from './expressions.js';
import { DATUM, PLACE, PROCESS, ROLE, TOKEN, type Names } from './names.js';
import type { Report } from './report.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

const NONE: readonly never[] = [];
const ONE_BAG: readonly Bag[] = [ONE_TOKEN];

/** Turns the places and transitions of one process into plain data. After an error the result means nothing. */
export class ProcessReader {
  constructor(
    private readonly names: Names,
    private readonly expressions: Expressions,
    private readonly report: Report,
    private readonly idOf: (process: ast.Process) => string,
  ) {}

  read(process: ast.Process): Pick<Net, 'places' | 'transitions'> {
    const places: Place[] = [];
    const transitions: Transition[] = [];
    for (const element of process.elements) {
      if (this.report.isDamaged(element)) continue;
      if (element.$type === 'Transition') transitions.push(this.transition(element));
      else if (element.$type === 'Places') for (const place of element.places) places.push(this.place(place));
    }
    this.names.reportUnknown();
    return { places, transitions };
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

  private bag(node: ast.Bag, mayBeEmpty = false): Bag {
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
    const transition: Mutable<Transition> = {
      name: node.name,
      kind: node.kind,
      in: NONE,
      out: NONE,
      unless: NONE,
      clears: NONE,
      reads: NONE,
      writes: NONE,
      requires: NONE,
      ensures: NONE,
    };
    if (node.label !== undefined) Object.assign(transition, named(node));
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
    const seen = new Map<string, Reference>();
    for (const clause of node.clauses) this.clause(clause, transition, seen);
    return transition;
  }

  private clause(
    clause: ast.Transition['clauses'][0],
    transition: Mutable<Transition>,
    seen: Map<string, Reference>,
  ): void {
    const site = { transition: clause.$container };
    switch (clause.$type) {
      case 'Arcs':
        for (const node of clause.items) {
          this.once(clause.kind, node.place, seen);
          transition[clause.kind] = append(transition[clause.kind], this.arc(node));
        }
        return;
      case 'Clears':
        for (const node of clause.items) {
          this.once(clause.kind, node.place, seen);
          transition.clears = append(transition.clears, this.cleared(node));
        }
        return;
      case 'Reads':
        for (const node of clause.items) {
          this.once(clause.kind, node.datum, seen);
          transition.reads = append(transition.reads, this.datum(node, node.datum)?.name ?? '');
        }
        return;
      case 'Writes':
        for (const node of clause.items) {
          this.once(clause.kind, node.datum, seen);
          const datum = this.datum(node, node.datum);
          const value = datum && node.value && this.expressions.written(node.value, datum, site);
          const write: Write = value ? { datum: node.datum.$refText, value } : { datum: node.datum.$refText };
          transition.writes = append(transition.writes, write);
        }
        return;
      case 'Contract': {
        const condition = this.expressions.condition(clause.condition, {
          ...site,
          allowsOld: clause.kind === 'ensures',
        });
        if (condition) transition[clause.kind] = append<Expr>(transition[clause.kind], condition);
      }
    }
  }

  private arc(node: ast.Arc): Arc {
    const { kind, $container: transition } = node.$container;
    const place = this.placeOf(node)?.name ?? '';
    const bags = node.bags.length > 0 ? node.bags.map((bag) => this.bag(bag)) : kind === 'unless' ? NONE : ONE_BAG;
    const when = node.when && this.expressions.condition(node.when, { transition });
    return when ? { place, bags, when } : { place, bags };
  }

  private cleared(node: ast.Clear): string {
    const kind = this.placeOf(node)?.$container.kind;
    if (kind === 'start' || kind === 'end') {
      const message = `${quote(node.place.$refText)} is ${kind === 'end' ? 'an end' : 'the start'}, which cannot be cleared.`;
      this.report.error('type-error', message, spanOf(node));
    }
    return node.place.$refText;
  }

  private placeOf(node: ast.Arc | ast.Clear): ast.Place | undefined {
    const { place: reference } = node;
    return this.names.check(this.names.scope.nodes.get(reference.$refText), PLACE, {
      node,
      property: 'place',
      reference,
    });
  }

  private datum(node: AstNode, reference: Reference): ast.Datum | undefined {
    return this.names.check(this.declared(reference), DATUM, { node, property: 'datum', reference });
  }

  private declared(reference: Reference): ast.Declaration | undefined {
    return this.names.scope.declarations.get(reference.$refText);
  }

  private once(clause: string, reference: Reference, seen: Map<string, Reference>): void {
    const key = `${clause} ${reference.$refText}`;
    const first = seen.get(key);
    if (!first) return void seen.set(key, reference);
    const advice = clause === 'in' || clause === 'out' ? ': join the bags with `&` or `|`' : '';
    this.report.error('duplicate-name', `This step already has ${quote(key)}${advice}.`, spanOfReference(reference), {
      related: [{ message: 'The first one is here.', span: spanOfReference(first) }],
    });
  }
}

/** Empty lists are shared, and any other belongs to the transition that is being built. */
function append<T>(list: readonly T[], item: T): readonly T[] {
  if (list.length === 0) return [item];
  (list as T[]).push(item);
  return list;
}
