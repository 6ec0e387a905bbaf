// The edits that may undo the slip behind an error, each with how seldom people make that slip.
import { distinctBy } from '../../../net/collections.js';
import { binary, dataIn, datum, literal, type Expr } from '../../../net/expression.js';
import type { Datum } from '../../../net/net.js';
import { sameData } from '../../../net/sharing.js';
import { exact, sameValue } from '../../../net/value.js';
import { blocksOf } from '../model.js';
import { isOwnResult, likeness, writes } from './oddness.js';
import type { StepEdit } from './step-edit.js';
import { areAlternatives, expressionsIn, isIn, type BlockOf, type StepGraph, type StepNode } from './step-graph.js';
import type { Symptom } from './symptom.js';

/** In the points of `oddness.ts`. */
const COSTS = {
  forgottenClause: 1,
  forgottenWith: 1.6,
  /** More, where the step has such a clause. */
  forgottenItem: { gives: 1, writes: 0.3 },
  /** More for a `gives`, where the step already has a result in what it writes. */
  otherResult: 0.4,
  /** More, where only other roles write the datum. */
  otherRole: 1,
  wrongName: 2,
  /** Of a document that is needed or taken: in the step that waits, and in another. */
  wrongDocument: { waiting: 1.8, other: 2.1 },
  takesForNeeds: 1.9,
  /** More for a change of what a branch takes that the waiting step is not in: such a branch mostly closes the case. */
  takesInBranch: 1,
  needsForGives: 3,
  endAfterEvent: 0.3,
  forgottenEnd: 1.5,
  /** More for an exit from a branch that tests none of the values that the error is about. */
  otherDecision: 1,
  /** More for an `end` in a branch that takes nothing, where all other branches that end the case take something. */
  endWithoutTaking: 0.5,
  forgottenGoto: 2.3,
  wrongTarget: 2,
};
/** Only so many steps and names are considered, the nearest first. */
const NEAREST = 40;

export interface Proposal {
  readonly edit: StepEdit;
  readonly cost: number;
}

export class Proposals {
  private readonly work: readonly StepNode[];

  constructor(
    private readonly graph: StepGraph,
    private readonly declared: readonly Datum[],
    private readonly symptom: Symptom,
  ) {
    const distance = ({ position }: StepNode): number => Math.abs(position - symptom.node.position);
    const work = graph.nodes.filter((node) => node.work);
    this.work = work.sort((a, b) => distance(a) - distance(b)).slice(0, NEAREST);
  }

  all(): Proposal[] {
    const forData = this.symptom.data.flatMap((it) => (it.type ? this.forValue(it) : this.forDocument(it)));
    return distinctBy([...forData, ...this.forExits(), ...this.forTargets()], ({ edit }) => JSON.stringify(edit));
  }

  /** The names that could stand in its place. */
  private othersLike({ name, type }: Datum): string[] {
    const fits = (other: Datum): boolean =>
      other.type?.kind === type?.kind && (type?.kind !== 'enum' || sameData(other.type, type));
    return this.declared.flatMap((other) => (other.name !== name && fits(other) ? other.name : [])).slice(0, NEAREST);
  }

  private forDocument(document: Datum): Proposal[] {
    const { name } = document;
    const { users, done } = this.symptom;
    const found: Proposal[] = [];
    const propose = (cost: number, edit: StepEdit): number => found.push({ edit, cost });
    const givers = this.graph.nodes.filter(({ work }) => work?.gives.includes(name));
    for (const node of this.work) {
      const { work } = node;
      if (!work) continue;
      const step = work.id;
      const verb = work.takes.includes(name) ? 'takes' : work.needs.includes(name) ? 'needs' : undefined;
      if (verb && (users.includes(node) || (verb === 'takes' && done.includes(node)))) {
        const closes = node.around.some(
          (it) => ['if', 'choose', 'on'].includes(it.step.kind) && !isIn(this.symptom.node, it),
        );
        const more = closes ? COSTS.takesInBranch : 0;
        const others = this.othersLike(document).filter((it) => !work.needs.includes(it) && !work.takes.includes(it));
        const wrong = COSTS.wrongDocument[node === this.symptom.node ? 'waiting' : 'other'];
        const takenBeside = this.work.flatMap((it) => (areAlternatives(node, it) ? (it.work?.takes ?? []) : []));
        for (const other of others) {
          const cost = takenBeside.includes(other) ? COSTS.wrongDocument.waiting : wrong + more;
          propose(cost, { kind: verb, step, name: other, replaces: name });
        }
        if (verb === 'takes')
          propose(COSTS.takesForNeeds + more, { kind: 'verb', step, name, from: verb, to: 'needs' });
        if (givers.length === 0) propose(COSTS.needsForGives, { kind: 'verb', step, name, from: verb, to: 'gives' });
      }
      if (verb || work.gives.includes(name)) continue;
      const cost =
        COSTS.forgottenClause +
        (work.gives.length > 0 ? COSTS.forgottenItem.gives : work.writes.length > 0 ? COSTS.otherResult : 0);
      propose(cost + costBeside(node, givers, this.symptom.node, name), { kind: 'gives', step, name });
      for (const replaces of work.gives) propose(COSTS.wrongName, { kind: 'gives', step, name, replaces });
    }
    const { given } = this.graph.workflow;
    if (given.includes(name)) return found;
    if (givers.length === 0) propose(COSTS.forgottenWith, { kind: 'with', name });
    for (const replaces of given) propose(COSTS.wrongName, { kind: 'with', name, replaces });
    return found;
  }

  private forValue(tested: Datum): Proposal[] {
    const { name } = tested;
    const others = this.othersLike(tested);
    const found: Proposal[] = [];
    const propose = (cost: number, edit: StepEdit): number => found.push({ edit, cost });
    const writers = this.graph.nodes.filter(({ work }) => writes(work, name));
    const value = writers.length > 0 ? undefined : nextCount(tested);
    for (const { work, around } of this.work) {
      if (!work) continue;
      const step = work.id;
      for (const { datum: written, value: formula } of work.writes) {
        if (written === name) {
          for (const other of others) propose(COSTS.wrongName, { kind: 'writes', step, name: other, replaces: name });
          for (const replaces of formula ? dataIn(formula).filter((it) => others.includes(it)) : [])
            propose(COSTS.wrongName, { kind: 'reads', step, block: 0, name, replaces });
        } else if (!writes(work, name) && (!formula || others.includes(written) || dataIn(formula).includes(name))) {
          propose(COSTS.wrongName, { kind: 'writes', step, name, replaces: written });
        }
      }
      if (writes(work, name) || work.kind !== 'task') continue;
      const isStranger = writers.length > 0 && writers.every((writer) => writer.work?.by !== work.by);
      const cost =
        COSTS.forgottenClause +
        (work.writes.length > 0 ? COSTS.forgottenItem.writes : 0) +
        (isStranger ? COSTS.otherRole : 0);
      propose(cost + (value ? 1 : 0), { kind: 'writes', step, name });
      // A round is mostly counted where the count lets it begin, and beside what else decides on the next.
      const guard = around.map(({ step: outer, block }) => expressionsIn(outer).at(block)).at(-1);
      const tested = guard ? dataIn(guard) : [];
      const signs = tested.includes(name) ? 1.5 + Number(tested.some((other) => writes(work, other))) : 0;
      if (value) propose(cost - signs, { kind: 'writes', step, name, value });
    }
    for (const { step, work } of this.symptom.users) {
      for (const [index, test] of (step ? expressionsIn(step) : []).entries()) {
        if (!step || !test || !dataIn(test).includes(name)) continue;
        for (const other of others)
          propose(COSTS.wrongName, {
            kind: 'reads',
            step: step.id,
            block: work ? 0 : index,
            name: other,
            replaces: name,
          });
      }
    }
    return found;
  }

  /** For the branches and events that the run came through, and those that write what is tested. */
  private forExits(): Proposal[] {
    const { node, entered, data } = this.symptom;
    const writers = this.work.filter(({ work }) => data.some(({ name }) => writes(work, name)));
    const blocks = [...entered.toReversed(), ...writers.flatMap(({ around }) => around.slice(-1))];
    return distinctBy(blocks, ({ step, block }) => `${block} ${step.id}`).flatMap((it): Proposal[] => {
      const { step, block } = it;
      const last = blocksOf(step).at(block)?.at(-1)?.kind;
      if (!['if', 'choose', 'on'].includes(step.kind) || last === 'end' || last === 'goto' || isIn(node, it)) return [];
      const exit = { kind: 'exit', step: step.id, block } as const;
      const tested = this.graph.nodeOf(step.id)?.reads ?? [];
      const more =
        data.length > 0 && data.every(({ name, type }) => type && !tested.includes(name)) ? COSTS.otherDecision : 0;
      const jumps = this.targetsFrom(it).map(({ target, cost }) => ({
        edit: { ...exit, target },
        cost: cost + more + COSTS.forgottenGoto,
      }));
      const end = { edit: exit, cost: step.kind === 'on' ? COSTS.endAfterEvent : more + this.costOfEnd(it) };
      return entered.includes(it) ? [end, ...jumps] : jumps;
    });
  }

  private costOfEnd(block: BlockOf): number {
    const ending = this.graph.nodes.flatMap(({ step, around }) => (step?.kind === 'end' ? around.slice(-1) : []));
    const takes = (it: BlockOf): boolean => this.takenIn(it).length > 0;
    return (
      COSTS.forgottenEnd + (ending.length > 0 && ending.every(takes) && !takes(block) ? COSTS.endWithoutTaking : 0)
    );
  }

  private takenIn(block: BlockOf): string[] {
    return this.graph.nodes.flatMap((node) => (isIn(node, block) ? (node.work?.takes ?? []) : []));
  }

  private forTargets(): Proposal[] {
    return this.graph.nodes.flatMap(({ step, around }) =>
      step?.kind === 'goto' && around.length > 0
        ? this.targetsFrom(around[around.length - 1])
            .filter(({ target }) => target !== step.target)
            .map(({ target, cost }): Proposal => ({
              edit: { kind: 'goto', step: step.id, target },
              cost: cost + COSTS.wrongTarget,
            }))
        : [],
    );
  }

  /** A branch goes back to the task that writes what it tests, to the work that this task judges, or to the work
   * that gives again what the branch takes. */
  private targetsFrom({ step, block }: BlockOf): { target: string; cost: number }[] {
    const decision = this.graph.nodeOf(step.id);
    if (!decision || decision.work) return [];
    const earlier = this.graph.nodes.filter(({ work, position }) => work && position < decision.position);
    const writer = earlier.findLast(({ work }) => decision.reads.some((name) => writes(work, name)));
    if (!writer?.work || writer.work.kind === 'on') return [];
    const [previous] = writer.before;
    const judged = previous?.work?.kind === 'task' ? previous.work : undefined;
    const redoesWork = blocksOf(step)[block].some(({ kind }) => kind !== 'goto');
    const taken = this.takenIn({ step, block });
    const giver = earlier.findLast(({ work }) => work?.kind === 'task' && work.gives.some((it) => taken.includes(it)));
    return [
      ...(giver?.work ? [{ target: giver.work.name, cost: 0 }] : []),
      { target: writer.work.name, cost: redoesWork ? 0 : 0.6 },
      ...(judged ? [{ target: judged.name, cost: redoesWork ? 0.4 : 0 }] : []),
    ];
  }
}

/** Work gives a document more likely where it stands in for a giver that is like it, and less likely beside any other. */
function costBeside(node: StepNode, givers: readonly StepNode[], waiting: StepNode, document: string): number {
  const { work } = node;
  if (work && givers.some((giver) => giver.work && isOwnResult(giver.work, document, work))) return 2.5;
  const costs = givers.map((giver) => {
    if (!node.work || !giver.work || !areAlternatives(node, giver) || areAlternatives(waiting, giver)) return 1.5;
    return (node.work.by === giver.work.by ? 0 : 0.4) - likeness(node.work, giver.work.name);
  });
  return costs.length > 0 ? Math.min(...costs) : 0;
}

/** A small int with a first value is taken for a count of rounds. */
function nextCount({ name, type, initial }: Datum): Expr | undefined {
  if (type?.kind !== 'int' || initial === undefined) return undefined;
  if (type.range && Number(type.range.max.exact) - Number(type.range.min.exact) > 20) return undefined;
  return binary(type.range && sameValue(initial, type.range.max) ? '-' : '+', datum(name), literal(exact(1)));
}
