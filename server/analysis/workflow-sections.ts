import { netOfSection, ONWARD, sectionsOf } from '../../language/flow/workflow/sections.js';
import type { Section, SectionNet } from '../../language/flow/workflow/sections.js';
import { dataTestedBy } from '../../language/net/access.js';
import { FALSE } from '../../language/net/expression.js';
import { ignoresValues, type Net } from '../../language/net/net.js';
import type { Run } from '../../language/net/run.js';
import { sameData } from '../../language/net/sharing.js';
import type { Budget } from './budget.js';
import { hashName } from './hash.js';
import { chargeAgain, Meter, type TickCount } from './meter.js';
import { soundUnlessDead, type Decide, type Fault, type Outcome } from './outcome.js';

export interface SectionSizes {
  /** A net with fewer transitions is not cut. */
  readonly least: number;
  /** About one in so many of the possible cuts is made. The step's id decides, so an edit moves no other cut. */
  readonly cutEvery: number;
}

const SIZES: SectionSizes = { least: 100, cutEvery: 2 };
/** The text before and after an edit, and the variants that explain an error. */
const VERSIONS_KEPT = 6;

/** `outcome` decides a section, and `passage` looks for a run through it. */
type Question = 'outcome' | 'passage';

interface Version extends SectionNet {
  readonly section: Section;
  readonly decide: Decide;
  readonly answers: Map<Question, { readonly outcome: Outcome; readonly work: TickCount }>;
}

/** Decides a long workflow section by section, and keeps the outcomes of the sections that an edit leaves alone. */
export class SectionDecider {
  /** By the id of the first step, the latest first. */
  private versions = new Map<string, readonly Version[]>();

  /** Each section gets a `Decide` of its own, which can keep its reduction. */
  constructor(
    private readonly makeDecide: () => Decide,
    private readonly sizes = SIZES,
  ) {}

  /** Nothing where the net must be decided whole. */
  decide(net: Net, budget: Budget): Outcome | undefined {
    const { least, cutEvery } = this.sizes;
    const cut = net.transitions.length >= least && sectionsOf(net, (id) => hashName(id, 0) % cutEvery === 0);
    const row = cut && this.versionsOf(cut.sections);
    if (!cut || !row) return undefined;
    const entries = [...row.map(({ entry }) => entry), cut.finish];
    const exits = [cut.begin.out, ...row.map(({ exit }) => exit)];
    if (!exits.every((exit, index) => !exit || sameData(exit, entries[index]))) return undefined;

    const dead: string[] = [];
    let isReached = true;
    for (const [index, version] of row.entries()) {
      if (!isReached) {
        for (const { name, optional } of version.section.transitions) if (!optional) dead.push(name);
        continue;
      }
      const outcome = answer(version, 'outcome', budget);
      if (outcome.kind === 'unknown') return undefined;
      if (outcome.kind === 'fault') {
        const fault = faultOfWhole(cut.begin.name, row.slice(0, index), version, outcome.fault, budget);
        return fault && { kind: 'fault', fault };
      }
      for (const name of outcome.kind === 'dead' ? outcome.transitions : []) {
        if (name === ONWARD) isReached = false;
        else dead.push(name);
      }
    }
    return soundUnlessDead(dead);
  }

  private versionsOf(sections: readonly Section[]): Version[] | undefined {
    const row: Version[] = [];
    for (const section of sections) {
      const earlier = this.versions.get(keyOf(section)) ?? [];
      let version = earlier.find((each) => sameData(each.section, section));
      if (!version) {
        const made = netOfSection(section);
        if (!made) return undefined;
        version = { ...made, section, decide: earlier.at(0)?.decide ?? this.makeDecide(), answers: new Map() };
      }
      this.versions.set(
        keyOf(section),
        [version, ...earlier.filter((each) => each !== version)].slice(0, VERSIONS_KEPT),
      );
      row.push(version);
    }
    // A variant of the net may lack a cut that the next has again, so not all others are dropped at once.
    if (this.versions.size > 2 * row.length) {
      this.versions = new Map(row.map((version) => [keyOf(version.section), [version]]));
    }
    return row;
  }
}

const keyOf = ({ workflow }: Section): string => workflow.steps[0].id;

function answer({ net, decide, answers }: Version, question: Question, budget: Budget): Outcome {
  const known = answers.get(question);
  if (known) {
    chargeAgain(known.work, budget);
    return known.outcome;
  }
  const meter = new Meter(budget);
  const outcome = decide(question === 'outcome' ? net : withForbiddenExit(net), meter);
  if (outcome.kind !== 'unknown') answers.set(question, { outcome, work: meter.work });
  return outcome;
}

/** In a section without a fault, the only one is then at the end of a run through it. */
function withForbiddenExit(net: Net): Net {
  return { ...net, transitions: net.transitions.map((it) => (it.name === ONWARD ? { ...it, requires: [FALSE] } : it)) };
}

/** A run through each section that is `passed`, and then that to the fault. */
function faultOfWhole(
  begin: string,
  passed: readonly Version[],
  faulty: Version,
  fault: Fault,
  budget: Budget,
): Fault | undefined {
  if (fault.kind === 'unbounded' || fault.kind === 'overfull-end') return undefined;
  const runs: Run[] = [];
  for (const version of passed) {
    const outcome = answer(version, 'passage', budget);
    if (outcome.kind !== 'fault' || outcome.fault.kind !== 'unmet-requirement') return undefined;
    runs.push(ownPartOf(version, outcome.fault.run));
  }
  runs.push(ownPartOf(faulty, fault.run));
  const steps = [{ transition: begin }, ...runs.flatMap((run) => run.steps)];
  return { ...fault, run: { initial: runs.flatMap((run) => run.initial), steps } };
}

/** Without the step that enters the section, and without first values that only another section may depend on. */
function ownPartOf({ section }: Version, { initial, steps }: Run): Run {
  const isTested = (datum: string): boolean =>
    section.transitions.some((each) => !ignoresValues(each) && dataTestedBy(each).includes(datum));
  return {
    initial: initial.filter(({ datum }) => isTested(datum)),
    // The arcs that lead on differ, and no arc of a workflow offers a choice of bags.
    steps: steps.slice(1).map((step) => (step.gives ? { ...step, gives: undefined } : step)),
  };
}
