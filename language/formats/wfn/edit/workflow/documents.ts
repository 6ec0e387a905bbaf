// Edits for a document that a step waits for in vain.
import type * as ast from '../../../../generated/ast.js';
import { printName } from '../../../../net/notation.js';
import { blocksAround } from '../../../../steps.js';
import { documentsIn, enclosing, spanOf } from '../../../../tree.js';
import type { TextFix } from '../../../source.js';
import { insertion } from '../../layout.js';
import { addToClause, changeKind, findDocument, removeDocument } from './clauses.js';
import { givesUp, likeliestFor, resembles } from './names.js';
import { contains, isBefore, siblingsOf, type Site } from './site.js';

export function documentFixes(site: Site): TextFix[] {
  const [node] = site.nodes;
  const [item, waiter] = [enclosing(node, 'Document'), enclosing(node, 'Transition')];
  if (!item || !waiter) return [];
  const name = item.datum.$refText;
  const taken = site.nodes.flatMap((each) => enclosing(each, 'Document') ?? []).filter(isTakenInRun(site, name));
  if (taken.length > 0) return taken.map((each) => onlyNeed(site, each));
  const givers = site.work.filter((work) => findDocument(work, name, 'gives'));
  return givers.length === 0 ? withoutGiver(site, item, waiter) : withGivers(site, name, waiter, givers);
}

function isTakenInRun({ done }: Site, name: string): (item: ast.Document) => boolean {
  return (item) => done.some((work) => findDocument(work, name, 'takes') === item);
}

const ownerOf = (item: ast.Document): ast.Transition => (item.$container as ast.Documents).$container;

function onlyNeed({ layout }: Site, item: ast.Document): TextFix {
  const title = `Let ${printName(ownerOf(item).name)} need ${printName(item.datum.$refText)}, and not take it`;
  return { title, edits: changeKind(layout, item, 'needs') };
}

function letGive({ layout }: Site, work: ast.Transition, name: string): TextFix {
  const title = `Let ${printName(work.name)} give ${printName(name)}`;
  return { title, edits: [addToClause(layout, work, 'gives', printName(name))] };
}

/** A wrong keyword or a wrong name is likelier than a whole clause that was left out. */
function withoutGiver(site: Site, item: ast.Document, waiter: ast.Transition): TextFix[] {
  const { layout, process, work, done } = site;
  const name = item.datum.$refText;
  const isWanted = (other: string): boolean => work.some((each) => findDocument(each, other, 'needs', 'takes'));
  const unwanted = done.flatMap((each) => documentsIn(each, 'gives')).filter(({ datum }) => !isWanted(datum.$refText));
  const renamings = unwanted.slice(0, 1).flatMap((given) => {
    const other = given.datum.$refText;
    const both = [rename(given, name), rename(item, other)];
    return resembles(ownerOf(given), other) ? both.slice(1) : both;
  });
  const hasOtherWaiters = work.some((each) => each !== waiter && findDocument(each, name, 'needs', 'takes'));
  const turned = {
    title: `Let ${printName(waiter.name)} give ${printName(name)}`,
    edits: changeKind(layout, item, 'gives'),
  };
  const others = work.filter((each) => each !== waiter && !findDocument(each, name, 'needs', 'takes'));
  const named = others.filter((each) => resembles(each, name) && (isBefore(each, waiter) || areParallel(each, waiter)));
  const last = process.given.at(-1)
    ? spanOf(process.given[process.given.length - 1])
    : spanOf(process, process.label === undefined ? 'name' : 'label');
  const atFirst = {
    title: `Let the case come with ${printName(name)}`,
    edits: [insertion(last.end, `${process.given.length > 0 ? ',' : ' with'} ${printName(name)}`)],
  };
  const giving = (givers: readonly ast.Transition[]): TextFix[] => givers.map((giver) => letGive(site, giver, name));
  const isOwnResult = hasOtherWaiters && resembles(waiter, name);
  const likely = [...renamings, ...giving(named.toReversed().slice(0, 2)), ...(isOwnResult ? [turned] : [])];
  return likely.length > 0 ? likely : [...giving(done.filter((each) => each !== waiter).slice(0, 1)), atFirst];
}

function rename(item: ast.Document, name: string): TextFix {
  const verb = (item.$container as ast.Documents).kind.slice(0, -1);
  const title = `Let ${printName(ownerOf(item).name)} ${verb} ${printName(name)} instead of ${printName(item.datum.$refText)}`;
  return { title, edits: [{ ...spanOf(item), text: printName(name) }] };
}

function areParallel(first: ast.Transition, second: ast.Transition): boolean {
  return blocksAround(first).some(
    (block) => block.$container.$type === 'Parallel' && contains(block.$container, second) && !contains(block, second),
  );
}

function withGivers(site: Site, name: string, waiter: ast.Transition, givers: readonly ast.Transition[]): TextFix[] {
  const { layout, done } = site;
  const moveTo = (giver: ast.Transition, work: ast.Transition): TextFix[] => {
    const item = findDocument(giver, name, 'gives');
    if (!item || findDocument(work, name, 'gives')) return [];
    const title = `Move \`gives ${printName(name)}\` from ${printName(giver.name)} to ${printName(work.name)}`;
    return [{ title, edits: [...removeDocument(layout, item), ...letGive(site, work, name).edits] }];
  };
  const earlier = done.filter((work) => work !== waiter && !givesUp(work) && !findDocument(work, name, 'gives'));
  // The work that the case did in place of a giver, in another block of the same step.
  const instead = earlier.filter((work) =>
    [...blocksAround(work)].some((block) => givers.some((giver) => isAlternative(block, giver))),
  );
  const asUnsafe = (fix: TextFix): TextFix => ({
    ...fix,
    givesUp: `${printName(waiter.name)} then goes ahead without ${givers.map((giver) => printName(giver.name)).join(' or ')}`,
  });
  if (instead.length > 0) {
    const [work] = likeliestFor(name, instead);
    // What follows an event deals with work that was cut short, and seldom does that work.
    const followsEvent =
      work.kind === 'on' || blocksAround(work).some((block) => block.$container.$type === 'Transition');
    return [followsEvent && !resembles(work, name) ? asUnsafe(letGive(site, work, name)) : letGive(site, work, name)];
  }
  const [giver] = givers.filter((each) => site.nodes.some((node) => enclosing(node, 'Transition') === each));
  if (!giver || done.some((work) => work.kind === 'on' && contains(work.$container, giver))) return [];
  const named = earlier.filter((work) => resembles(work, name));
  if (siblingsOf(waiter).includes(giver) && isBefore(waiter, giver)) {
    return [...named.slice(0, 1).flatMap((work) => moveTo(giver, work)), ...moveBefore(site, giver, waiter)];
  }
  const before = earlier.filter((work) => isBefore(work, giver) && !areParallel(work, giver));
  if (named.length > 0) return [...moveTo(giver, named[0]), letGive(site, named[0], name)];
  // Where branches wait for each other, nothing says which task should give instead.
  const isSkipped = blocksAround(giver).some(
    (block) => block.$container.$type !== 'Parallel' && !contains(block, waiter),
  );
  const fixes = before.slice(0, 1).flatMap((work) => [letGive(site, work, name), ...moveTo(giver, work)]);
  return isSkipped ? fixes.map(asUnsafe) : [];
}

function isAlternative(block: ast.Block, work: ast.Transition): boolean {
  const { $container: owner } = block;
  const step = owner.$type === 'If' ? owner : owner.$container;
  const isBranch = ['If', 'Else', 'Branch', 'Transition'].includes(owner.$type);
  return isBranch && step !== undefined && contains(step, work) && !contains(block, work);
}

function moveBefore({ layout }: Site, moved: ast.Transition, waiter: ast.Transition): TextFix[] {
  if (moved === waiter) return [];
  const span = spanOf(moved);
  const hasOwnLines = layout.beginsLine(span.start) && layout.restOfLine(span.end) !== undefined;
  const whole = hasOwnLines ? layout.withComments(span) : span;
  const edits = [
    layout.insertBefore(spanOf(waiter), [layout.text.slice(whole.start, whole.end)]),
    layout.remove(whole, ''),
  ];
  return [{ title: `Move ${printName(moved.name)} before ${printName(waiter.name)}`, edits }];
}
