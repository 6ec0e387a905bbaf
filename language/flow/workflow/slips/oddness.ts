// How unlike a person's finished text a workflow is, by what it does with each document and datum. It proves nothing:
// it only orders the edits that are then checked. A point is about a factor of e in likelihood.
import { dataIn } from '../../../net/expression.js';
import type { Datum, Named, Net } from '../../../net/net.js';
import { wordsOf } from '../../../net/words.js';
import type { Work } from '../model.js';
import { areAlternatives, expressionsIn, isIn, StepGraph, stepBetween, type StepNode } from './step-graph.js';

const POINTS = {
  neverNamed: 2.5,
  neverUsed: 3,
  givenAgain: 2.5,
  namedTwice: 3,
  takenAndGiven: 2,
  alsoAwaitedInParallel: 0.7,
  leftOver: 0.8,
  firstValueRead: 0.4,
  testedInOneBranch: 2.5,
  writtenInOneBranch: 1.3,
  computedFromOthers: 1.8,
  /** These go by the logarithm of the work in between. */
  distanceToUse: { document: 0.9, value: 0.9 },
  distanceFromLastMention: 0.4,
  /** These count against the rest. */
  likeItsSource: 2.6,
  likeItsUser: 1.4,
  usedInAnotherBranch: 1,
  usedBySameRole: 0.35,
  takenOnAnotherWay: 0.5,
  writtenJustBefore: 0.7,
};

export interface Oddness {
  /** Uses that look wrong: of a document that may be missing, or of a value that never changes where it has to. */
  readonly faults: number;
  readonly points: number;
}

/**
 * From 0 to 1, by the words that begin alike, as `Approve` and `approval` do, or of which one ends in the other, as
 * `Refuel` in `fuel`. It knows no word of any language.
 */
export function likeness({ name, label = '' }: Named, other: string, explained: readonly string[] = []): number {
  const ignored = explained.flatMap(wordsOf);
  const [own, wanted] = [wordsOf(`${name} ${label}`).filter((word) => !ignored.includes(word)), wordsOf(other)];
  const shared = wanted.filter((word) => own.some((each) => areAlike(each, word))).length;
  return shared === 0 ? 0 : (1 + shared / wanted.length) / 2;
}

function areAlike(first: string, second: string): boolean {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  const [shorter, longer] = first.length < second.length ? [first, second] : [second, first];
  if (length === shorter.length && longer.length - length <= 1) return length > (first === second ? 1 : 2);
  return length >= Math.max(4, 0.6 * shorter.length) || (shorter.length >= 4 && longer.endsWith(shorter));
}

export const writes = (work: Work | undefined, name: string): boolean =>
  work?.writes.some(({ datum }) => datum === name) === true;

const count = (names: readonly string[], name: string): number => names.filter((each) => each === name).length;
const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

/** The last nodes before this one that change a thing, or else the start, each with the work in between. */
function lastChanges(node: StepNode, changes: (node: StepNode) => boolean): Map<StepNode, number> {
  const [found, distances] = [new Map<StepNode, number>(), new Map(node.before.map((each) => [each, 0]))];
  for (const [each, distance] of distances) {
    if (changes(each) || each.before.length === 0) {
      found.set(each, distance);
      continue;
    }
    // All branches of a `parallel` have run, so one that leaves the thing alone tells nothing.
    const changing = each.branches?.filter((branch) => branch.some(changes)).flat() ?? [];
    for (const earlier of changing.length > 0 ? each.before.filter((it) => changing.includes(it)) : each.before) {
      if (!distances.has(earlier)) distances.set(earlier, distance + Number(each.work !== undefined));
    }
  }
  return found;
}

function changesFor({ nodes }: StepGraph, user: StepNode, changers: readonly StepNode[]): Map<StepNode, number> {
  const found = lastChanges(user, (node) => changers.includes(node));
  for (const node of changers) {
    if (stepBetween(node, user)?.kind !== 'parallel') continue;
    const branch = node.around[node.around.findIndex(({ step }) => step === stepBetween(node, user))];
    found.set(node, nodes.filter((it) => it.work && it.position > node.position && isIn(it, branch)).length);
  }
  return found;
}

function pointsOfSource(
  source: StepNode,
  name: string,
  uses: readonly Map<StepNode, number>[],
  weight: number,
): number {
  const distance = Math.min(...uses.map((changes) => changes.get(source) ?? Infinity));
  const { work } = source;
  // A word that names the document that a step works on says nothing of the one that it gives.
  const inputs = work?.gives.includes(name) ? [...work.needs, ...work.takes].filter((it) => it !== name) : [];
  const alike = work ? likeness(work, name, inputs) : 0;
  return (distance === Infinity ? POINTS.neverUsed : weight * Math.log1p(distance)) - POINTS.likeItsSource * alike;
}

function pointsOfSpread(mentions: readonly StepNode[]): number {
  const positions = mentions.map(({ position }) => position).sort((a, b) => a - b);
  const gaps = positions.slice(1).map((position, index) => Math.max(1, position - positions[index]));
  return POINTS.distanceFromLastMention * sum(gaps.map(Math.log));
}

function ofDocument(graph: StepGraph, name: string): Oddness {
  const { nodes, start, finish, workflow } = graph;
  const having = (...verbs: ('needs' | 'takes' | 'gives')[]): StepNode[] =>
    nodes.filter(({ work }) => work && verbs.some((verb) => work[verb].includes(name)));
  const givers = [...(workflow.given.includes(name) ? [start] : []), ...having('gives')];
  const [users, changers] = [having('needs', 'takes'), having('gives', 'takes')];
  if (givers.length + users.length === 0) return { faults: 0, points: POINTS.neverNamed };
  const uses = users.map((user) => changesFor(graph, user, changers));
  const isGiver = (node: StepNode): boolean => givers.includes(node);
  const mayLack = (user: StepNode, index: number): boolean => {
    const sources = [...uses[index].keys()];
    const beside = sources.filter((node) => stepBetween(node, user)?.kind === 'parallel');
    return !(beside.length > 0 ? beside : sources).every(isGiver);
  };
  const isHeldAt = (node: StepNode): boolean[] =>
    [...lastChanges(node, (each) => changers.includes(each)).keys()].map(isGiver);
  const givesAgain = (giver: StepNode): boolean =>
    giver.work?.takes.includes(name) === false &&
    (giver.work.needs.includes(name) ||
      isHeldAt(giver).every(Boolean) ||
      givers.some((other) => other.position < giver.position && stepBetween(other, giver)?.kind === 'parallel'));
  const usersAfter = (others: readonly StepNode[], fits: (user: StepNode, other: StepNode) => boolean): number =>
    users.filter((user) => others.some((other) => other.position < user.position && fits(user, other))).length;
  const awaiting = users.filter((user) => givers.some((giver) => stepBetween(giver, user)?.kind === 'parallel'));
  const lasts = [finish, ...nodes.filter(({ step, around }) => step?.kind === 'end' && around.length === 0)];
  const points = [
    ...givers.map((giver) => pointsOfSource(giver, name, uses, POINTS.distanceToUse.document)),
    POINTS.givenAgain * givers.filter(givesAgain).length,
    ...users.map(({ work }) =>
      work
        ? POINTS.namedTwice * (count([...work.needs, ...work.takes], name) - 1) -
          POINTS.likeItsUser * likeness(work, name)
        : 0,
    ),
    pointsOfSpread([...givers, ...users]),
    lasts.flatMap(isHeldAt).some(Boolean) ? POINTS.leftOver : 0,
    POINTS.takenAndGiven * having('takes').filter(isGiver).length,
    awaiting.length < users.length ? POINTS.alsoAwaitedInParallel * awaiting.length : 0,
    -POINTS.usedInAnotherBranch * usersAfter(users, areAlternatives),
    -POINTS.usedBySameRole *
      usersAfter([...givers, ...users], (user, { work }) => work !== undefined && work.by === user.work?.by),
    givers.length === 1 ? -POINTS.takenOnAnotherWay * Math.max(0, having('takes').length - 1) : 0,
  ];
  return { faults: users.filter(mayLack).length, points: sum(points) };
}

function ensuresWithoutWriting(work: Work | undefined, name: string): boolean {
  const claims = work?.kind === 'task' ? work.ensures.map(dataIn) : [];
  return claims.some((data) => data.includes(name) && !data.some((each) => writes(work, each)));
}

function ofValue(graph: StepGraph, { name, given, initial }: Datum): Oddness {
  const writers = graph.nodes.filter(({ work }) => writes(work, name));
  const readers = graph.nodes.filter(({ reads }) => reads.includes(name));
  if (writers.length + readers.length === 0) return { faults: 0, points: POINTS.neverNamed };
  const uses = readers.map((reader) => changesFor(graph, reader, writers));
  const isFixed = (reader: StepNode, index: number): boolean => {
    if (graph.neverEntered.includes(reader) || ensuresWithoutWriting(reader.work, name)) return true;
    const round = graph.roundOf(reader);
    if (round && !round.some((node) => writers.includes(node))) return true;
    return !given && !writers.some((writer) => uses[index].has(writer));
  };
  const isInOneBranch = ({ step }: StepNode): boolean => {
    const tests = step?.kind === 'choose' ? expressionsIn(step).flatMap((test) => (test ? [dataIn(test)] : [])) : [];
    return tests.length > 1 && tests.filter((data) => data.includes(name)).length === 1;
  };
  const isFromOthers = ({ work }: StepNode): boolean => {
    const value = work?.writes.find(({ datum }) => datum === name)?.value;
    return value !== undefined && dataIn(value).length > 0 && !dataIn(value).includes(name);
  };
  // Work in one branch decides, and that in the others does not, although a test behind them all asks.
  const isOneSided = (writer: StepNode): boolean =>
    graph.nodes.some((other) => other.work && areAlternatives(writer, other)) &&
    !writers.some((other) => areAlternatives(writer, other)) &&
    uses.some((changes) => changes.has(writer) && changes.has(graph.start)) &&
    readers.every((reader) => reader.around.length < writer.around.length);
  const followsWriters = (reader: StepNode): boolean =>
    [...lastChanges(reader, ({ work }) => work !== undefined).keys()].every((node) => writers.includes(node));
  const firstValue = given ? 0 : initial === undefined ? POINTS.neverUsed : POINTS.firstValueRead;
  const points = [
    ...writers.map((writer) => pointsOfSource(writer, name, uses, POINTS.distanceToUse.value)),
    given && writers.length > 0 && !uses.some((changes) => changes.has(graph.start)) ? POINTS.neverUsed : 0,
    firstValue * uses.filter((changes) => changes.has(graph.start)).length,
    pointsOfSpread([...writers, ...readers]),
    POINTS.testedInOneBranch * readers.filter(isInOneBranch).length,
    POINTS.writtenInOneBranch * writers.filter(isOneSided).length,
    -POINTS.writtenJustBefore * readers.filter(followsWriters).length,
    POINTS.computedFromOthers * writers.filter(isFromOthers).length,
  ];
  return { faults: readers.filter(isFixed).length, points: sum(points) };
}

export function oddnessOf(graph: StepGraph, data: readonly Datum[]): Oddness {
  const all = data.map((datum) => (datum.type ? ofValue(graph, datum) : ofDocument(graph, datum.name)));
  return { faults: sum(all.map(({ faults }) => faults)), points: sum(all.map(({ points }) => points)) };
}

/** Without the flags that the lowering adds. */
export function declaredData({ data }: Net): Datum[] {
  return data.filter(({ document, carries }) => document === undefined && carries === undefined);
}

/** Of a checked workflow, in which a use that looks wrong is known to work, and so is only odd. */
export function oddnessOfNet(net: Net): number {
  if (!net.workflow) return 0;
  const { faults, points } = oddnessOf(new StepGraph(net.workflow, net.data), declaredData(net));
  return faults + points;
}

/** Whether a document is named after its giver and not after other work, as `approval` is for `Approve` beside `Refuse`. */
export function isOwnResult(giver: Named, document: string, other: Named): boolean {
  return likeness(giver, document) > 0 && likeness(other, document) === 0 && likeness(other, giver.name) === 0;
}
