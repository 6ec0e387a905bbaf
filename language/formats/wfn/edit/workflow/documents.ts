// Edits for a document that a step waits for in vain.
import { isOwnResult, likeness } from '../../../../flow/workflow/slips/oddness.js';
import type * as ast from '../../../../generated/ast.js';
import { printName } from '../../../../net/notation.js';
import { enumerated } from '../../../../net/words.js';
import { blocksAround } from '../../../../steps.js';
import { documentsIn, enclosing, spanOf } from '../../../../tree.js';
import type { TextFix } from '../../../source.js';
import { insertion } from '../../layout.js';
import { addToClause, changeKind, findDocument, removeDocument } from './clauses.js';
import { contains, isBefore, siblingsOf, type Site } from './site.js';

type Verb = ast.Documents['kind'];

const sayLet = (work: ast.Transition, verb: Verb, name: string): string =>
  `Let ${printName(work.name)} ${verb.slice(0, -1)} ${printName(name)}`;

const giversOf = ({ work }: Site, name: string): ast.Transition[] =>
  work.filter((each) => findDocument(each, name, 'gives'));

/** Adds a document to a clause, or puts it in the place of another. */
export function changeDocument(
  site: Site,
  work: ast.Transition,
  verb: Verb,
  name: string,
  replaces?: string,
): TextFix[] {
  const [title, text] = [sayLet(work, verb, name), printName(name)];
  const safety = verb === 'gives' ? bypassBy(site, name, work) : {};
  // Where a step has its document and is not named after this one, only its position speaks for it.
  const isGuess =
    verb === 'gives' &&
    documentsIn(work, verb).length > 0 &&
    likeness(work, name) === 0 &&
    giversOf(site, name).length === 0;
  if (replaces === undefined)
    return [
      { title, edits: [addToClause(site.layout, work, verb, text)], ...safety, ...(isGuess && { isUncertain: true }) },
    ];
  const item = findDocument(work, replaces, verb);
  return item
    ? [{ title: `${title} instead of ${printName(replaces)}`, edits: [{ ...spanOf(item), text }], ...safety }]
    : [];
}

export function changeVerb({ layout }: Site, work: ast.Transition, name: string, from: Verb, to: Verb): TextFix[] {
  const item = findDocument(work, name, from);
  const title = sayLet(work, to, name) + (to === 'needs' ? ', and not take it' : '');
  return item ? [{ title, edits: changeKind(layout, item, to) }] : [];
}

export function changeGiven(site: Site, name: string, replaces?: string): TextFix {
  const { process } = site;
  const [title, text] = [`Let the case come with ${printName(name)}`, printName(name)];
  const safety = bypassBy(site, name);
  const item = process.given.find(({ datum }) => datum.$refText === replaces);
  if (item)
    return {
      title: `${title} instead of ${printName(item.datum.$refText)}`,
      edits: [{ ...spanOf(item), text }],
      ...safety,
    };
  const last = process.given.at(-1);
  const { end } = last ? spanOf(last) : spanOf(process, process.label === undefined ? 'name' : 'label');
  return { title, edits: [insertion(end, `${last ? ',' : ' with'} ${text}`)], ...safety };
}

/**
 * A second giver lets a case go on without the first. That is meant of work in another branch of the same decision, unless
 * the document is the first's own result, and of work that is named after the document. What follows an event deals with work that was cut short, and seldom does it.
 */
function bypassBy(site: Site, name: string, work?: ast.Transition): Pick<TextFix, 'givesUp'> {
  const waiter = enclosing(site.nodes[0], 'Transition');
  const givers = giversOf(site, name).filter((giver) => giver !== waiter);
  const others = work ? givers.filter((giver) => blocksAround(work).some((block) => isOtherBranch(block, giver))) : [];
  const standsIn = work && others.length > 0 && !others.some((giver) => isOwnResult(giver, name, work));
  if (givers.length === 0 || standsIn || (work && likeness(work, name) > 0)) return {};
  const skipped = enumerated(
    givers.map((giver) => printName(giver.name)),
    'or',
  );
  return { givesUp: `${waiter ? printName(waiter.name) : 'the case'} then goes ahead without ${skipped}` };
}

function isOtherBranch(block: ast.Block, work: ast.Transition): boolean {
  const { $container: owner } = block;
  const step = owner.$type === 'If' ? owner : owner.$container;
  const isBranch = ['If', 'Else', 'Branch'].includes(owner.$type);
  return isBranch && step !== undefined && contains(step, work) && !contains(block, work);
}

/** From the one step that gives it. */
export function movedGives(site: Site, work: ast.Transition, name: string): TextFix[] {
  const givers = giversOf(site, name);
  const item = givers.length === 1 && findDocument(givers[0], name, 'gives');
  if (!item) return [];
  const title = `Move \`gives ${printName(name)}\` from ${printName(givers[0].name)} to ${printName(work.name)}`;
  return changeDocument(site, work, 'gives', name).map((fix) => ({
    ...fix,
    title,
    edits: [...removeDocument(site.layout, item), ...fix.edits],
  }));
}

/** For a giver that stands later in the block of the step that waits. The farther, the less likely. */
export function giverFirst(site: Site): TextFix[] {
  const { layout, nodes } = site;
  const [item, waiter] = [enclosing(nodes[0], 'Document'), enclosing(nodes[0], 'Transition')];
  if (!item || !waiter) return [];
  const siblings = siblingsOf(waiter);
  const giver = giversOf(site, item.datum.$refText).find((each) => siblings.includes(each) && isBefore(waiter, each));
  if (!giver) return [];
  const span = spanOf(giver);
  const hasOwnLines = layout.beginsLine(span.start) && layout.restOfLine(span.end) !== undefined;
  const whole = hasOwnLines ? layout.withComments(span) : span;
  const edits = [
    layout.insertBefore(spanOf(waiter), [layout.text.slice(whole.start, whole.end)]),
    layout.remove(whole, ''),
  ];
  const cost = 1 + 2 * Math.log(site.work.indexOf(giver) - site.work.indexOf(waiter));
  return [{ title: `Move ${printName(giver.name)} before ${printName(waiter.name)}`, edits, cost }];
}
