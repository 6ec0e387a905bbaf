import type * as ast from '../../../../language/generated/ast.js';
import { preferring } from '../../../../language/net/collections.js';
import { printName } from '../../../../language/net/notation.js';
import { symbolsIn, type ProcessScope } from '../../../../language/scope.js';
import { barrierBetween, blocksAround, blocksOf, stepsIn } from '../../../../language/steps.js';
import { arcsIn, placesIn, spanOf, transitionsIn, type Declared } from '../../../../language/tree.js';
import { usesIn } from '../../../../language/uses.js';
import { textOf } from '../signature.js';
import type { Cursor } from './cursor.js';

/** A declared thing, or text that is worth offering as a whole. */
export type Proposal = Declared | { readonly $type: 'Text'; readonly text: string; readonly detail: string };

type Undeclared = Extract<Proposal, { $type: 'Text' }> & { readonly name: string };

/** What may be named in a slot of a process, likeliest first. */
export function proposalsFor(slot: string, cursor: Cursor, process: ast.Process, scope: ProcessScope): Proposal[] {
  const declarations = [...scope.declarations.values()];
  const data = declarations.filter((node) => node.$type === 'Datum');
  switch (slot) {
    case 'Arc.place':
      return placesForArc(cursor, process);
    case 'Clear.place':
      return placesIn(process).filter(({ $container: { kind } }) => kind === 'place' || kind === 'pool');
    case 'Item.token':
      return tokensFor(cursor, process, scope);
    case 'Loan.pool':
      return unlisted(placesIn(process), cursor.list().names);
    case 'Document.datum':
      return documentsFor(cursor, process, data);
    case 'EventStep.step':
      return preferring(transitionsIn(process), ({ kind }) => kind !== 'silent');
    case 'Goto.target':
      return targetsFor(cursor, process);
    case 'End.name':
      return stepsIn(process).filter((step): step is ast.End => step.$type === 'End' && !cursor.isIn(step));
    case 'Work.by':
    case 'Handler.by':
    case 'Transition.by':
      return [...declarations.filter((node) => node.$type === 'Role'), ...undeclared(cursor, process, ['by'])];
    case 'Work.calls':
    case 'Transition.calls':
      return [...scope.processes.values()].filter((callee) => callee !== process);
    case 'Read.datum':
    case 'Write.datum':
      return preferring(data, ({ type }) => type !== undefined);
    case 'Operand.of':
      return transitionsIn(process).filter(({ by }) => by);
    case 'Operand.value':
      return valuesFor(cursor, scope, data);
    case 'Place.name':
    case 'Marked.name':
      return undeclared(cursor, process, ['place', 'pool']);
    default:
      return [];
  }
}

/** The names that a draft uses elsewhere in these properties, and has yet to declare. */
function undeclared(cursor: Cursor, process: ast.Process, properties: readonly string[]): Undeclared[] {
  return usesIn(process).flatMap(({ property, reference }) => {
    const { $refText: name, $refNode: written } = reference;
    const isOffered = properties.includes(property) && name && written?.offset !== cursor.word.start && !reference.ref;
    return isOffered ? { $type: 'Text', name, text: printName(name), detail: 'used, but not declared' } : [];
  });
}

/** First what the case starts with or is given, for `needs` and `takes`; for `gives`, what is needed and not given. */
function documentsFor(cursor: Cursor, process: ast.Process, data: readonly ast.Datum[]): ast.Datum[] {
  const documents = transitionsIn(process)
    .flatMap(({ clauses }) => clauses.flatMap((clause) => (clause.$type === 'Documents' ? clause.items : [])))
    .concat(process.given)
    .filter((document) => !cursor.isIn(document));
  const isGiven = ({ $container: owner }: ast.Document): boolean => owner.$type === 'Process' || owner.kind === 'gives';
  const namesOf = (items: readonly ast.Document[]): Set<string> => new Set(items.map(({ datum }) => datum?.$refText));
  const [given, used] = [namesOf(documents.filter(isGiven)), namesOf(documents)];
  const { keyword, names } = cursor.list();
  const waits = keyword === 'needs' || keyword === 'takes';
  const untypedFirst = preferring(unlisted(data, names), ({ type }) => !type);
  return preferring(untypedFirst, ({ name }) => (waits ? given.has(name) : used.has(name) && !given.has(name)));
}

/** Only those that a `goto` may reach from here. */
function targetsFor(cursor: Cursor, process: ast.Process): ast.Transition[] {
  const blocks = stepsIn(process).flatMap(blocksOf);
  const around = blocks.filter((block) => spanOf(block).start < cursor.offset && cursor.offset < spanOf(block).end);
  return transitionsIn(process).filter((work) => work.kind !== 'on' && !barrierBetween(around, blocksAround(work)));
}

function unlisted<T extends Declared>(things: readonly T[], listed: readonly string[]): T[] {
  return things.filter(({ name }) => !listed.includes(name));
}

/** First the places that the other side of an arc has reached and this side has not. */
function placesForArc(cursor: Cursor, process: ast.Process): Proposal[] {
  const kind = cursor.last('Arcs.kind');
  const reached = (side: 'in' | 'out'): Set<string | undefined> =>
    new Set(
      transitionsIn(process).flatMap((node) =>
        arcsIn(node, side)
          .filter((arc) => !cursorIsOn(arc, cursor))
          .map(({ place }) => place?.$refText),
      ),
    );
  const [here, there] = kind === 'out' ? [reached('out'), reached('in')] : [reached('in'), reached('out')];
  const [excluded, preferred] = kind === 'out' ? ['start', 'end'] : ['end', 'start'];
  const listed = new Set(cursor.wordsIn('Arc.place', 'Arcs.kind'));
  const kindOf = (place: ast.Place | Undeclared): string => (place.$type === 'Text' ? 'place' : place.$container.kind);
  const places = [...placesIn(process), ...undeclared(cursor, process, ['place'])].filter(
    (place) => !listed.has(place.name) && (kind === 'unless' || kindOf(place) !== excluded),
  );
  const open = preferring(places, ({ name }) => !here.has(name));
  return preferring(open, (place) => !here.has(place.name) && (there.has(place.name) || kindOf(place) === preferred));
}

function cursorIsOn({ $cstNode: written }: ast.Arc, { word }: Cursor): boolean {
  return written?.offset === word.start;
}

/** First the bags that the place is given, or on an `out` arc those that are taken from it, and then their tokens. */
function tokensFor(cursor: Cursor, process: ast.Process, scope: ProcessScope): Proposal[] {
  const all = [...scope.declarations.values()];
  if (process.workflow) {
    const pool = scope.nodes.get(cursor.wordsIn('Loan.pool', 'Pools.kind').at(0) ?? '');
    const held = pool?.$type === 'Place' && pool.bag?.items.map(({ token }) => token?.$refText);
    return held ? all.filter(({ name }) => held.includes(name)) : preferring(all, ({ $type }) => $type === 'Resource');
  }
  const [name] = cursor.wordsIn('Arc.place', 'Places.kind');
  const place = name === undefined ? undefined : scope.nodes.get(name);
  if (place?.$type !== 'Place') return all;
  const gives = cursor.last('Arcs.kind') === 'out';
  const bags = transitionsIn(process).flatMap((transition) =>
    arcsIn(transition, gives ? 'in' : 'out')
      .filter((arc) => arc.place?.$refText === name)
      .flatMap((arc) => arc.bags.map((bag) => ({ bag, detail: `${gives ? 'taken' : 'given'} by ${transition.name}` }))),
  );
  if (place.bag) bags.unshift({ bag: place.bag, detail: `held by ${name}` });
  const typed = new Set(cursor.wordsIn('Item.token', 'Arc.place'));
  const known = new Set(bags.flatMap(({ bag }) => bag.items.map(({ token }) => token?.$refText)));
  const startsBag = cursor.kindBefore(1) === ':' || cursor.kindBefore(1) === '|';
  const whole = startsBag ? bags.filter(({ bag }) => bag.items.length > 1 || bag.items[0]?.count !== undefined) : [];
  return [
    ...whole.map(({ bag, detail }) => ({ $type: 'Text' as const, text: textOf(bag), detail })),
    ...preferring(all, (node) => known.has(node.name) && (startsBag || !typed.has(node.name))),
  ];
}

/** After `==` or `=`, only what can equal the other side. */
function valuesFor(cursor: Cursor, scope: ProcessScope, data: readonly ast.Datum[]): Declared[] {
  const valued = data.filter(({ type }) => type);
  if (!['==', '!=', '='].includes(cursor.kindBefore(1) ?? '')) return valued;
  const isCall = cursor.kindBefore(2) === ')' && cursor.kindBefore(4) === '(';
  if (cursor.kindBefore(isCall ? 5 : 2) === 'actor') {
    const performer =
      cursor.wordsIn('Transition.by', 'Transition.kind').at(0) ?? cursor.wordsIn('Work.by', 'Work.kind').at(0);
    const roles = [...scope.declarations.values()].filter((node) => node.$type === 'Role');
    return preferring(roles, ({ name }) => name === performer).flatMap(symbolsIn);
  }
  const other = scope.declarations.get(cursor.nameBefore(isCall ? 3 : 2) ?? '');
  if (other?.$type !== 'Datum' || other.type?.kind !== 'enum') return valued;
  return [...other.type.literals, ...valued.filter(({ type }) => type?.kind === 'enum')];
}
