import { actorsTestedBy, dataTestedBy } from '../../net/access.js';
import { NONE } from '../../net/collections.js';
import { ignoresValues, type Net, type Transition } from '../../net/net.js';
import { stepsIn, type Workflow } from './model.js';

/** Where all steps stand in the outermost block of a workflow. */
export interface TopLevel {
  /** By the id of a step at any depth, the index of the outermost step around it. */
  readonly indexOf: ReadonlyMap<string, number>;
  readonly gotos: readonly { readonly index: number; readonly target: string }[];
}

export function topLevelOf({ steps }: Workflow): TopLevel {
  const indexOf = new Map<string, number>();
  const gotos: TopLevel['gotos'][number][] = [];
  steps.forEach((outermost, index) => {
    for (const step of stepsIn([outermost])) {
      indexOf.set(step.id, index);
      if (step.kind === 'goto') gotos.push({ index, target: step.target });
    }
  });
  return { indexOf, gotos };
}

/**
 * The indices of the outermost steps before which a workflow can be cut: no `goto` crosses there, and nothing behind
 * tests a value or an actor that anything before has set or learnt. `transitions` are those of each outermost step.
 */
export function cutsOf(
  { data }: Net,
  { indexOf, gotos }: TopLevel,
  transitions: readonly (readonly Transition[])[],
): number[] {
  const tiedUpTo = transitions.map((_, index) => index);
  const tie = (index: number, other = index): void => {
    const first = Math.min(index, other);
    tiedUpTo[first] = Math.max(tiedUpTo[first], index, other);
  };
  for (const { index, target } of gotos) tie(index, indexOf.get(target));

  // Two tests of a value that the case comes with must agree.
  const open = new Set(data.flatMap(({ name, initial }) => (initial === undefined ? name : NONE)));
  const firstSet = new Map<string, number>();
  transitions.forEach((own, index) => {
    for (const transition of own) {
      if (ignoresValues(transition)) continue;
      for (const work of actorsTestedBy(transition)) tie(index, indexOf.get(work));
      for (const datum of dataTestedBy(transition)) {
        if (firstSet.has(datum)) tie(index, firstSet.get(datum));
        else if (open.has(datum)) firstSet.set(datum, index);
      }
      for (const { datum } of transition.writes) if (!firstSet.has(datum)) firstSet.set(datum, index);
    }
  });

  const cuts: number[] = [];
  for (let index = 1, reach = 0; index < tiedUpTo.length; index++) {
    reach = Math.max(reach, tiedUpTo[index - 1]);
    if (reach < index) cuts.push(index);
  }
  return cuts;
}
