// The likeliest slips behind an error of a workflow. Findings point at them, and fixes undo them.
import type { Anchor } from '../../../net/anchor.js';
import { cached } from '../../../net/collections.js';
import type { Net } from '../../../net/net.js';
import type { Run } from '../../../net/run.js';
import { declaredData, oddnessOf, type Oddness } from './oddness.js';
import { Proposals, type Proposal } from './proposals.js';
import { editedWorkflow } from './step-edit.js';
import { StepGraph } from './step-graph.js';
import { symptomOf } from './symptom.js';

/** Costs that differ by less tell nothing. */
export const EQUALLY_LIKELY = 0.5;
const POINTS_OF_A_FAULT = 5;
/** An edit that takes away so many points gives a use to something that had none. */
const TELLING_GAIN = 2;

export interface Suspect extends Proposal {
  /** Its cost, with what it changes in oddness. The lowest is the likeliest. */
  readonly score: number;
  /** The text speaks for it: it removes a use that looks wrong. */
  readonly removesFault: boolean;
  /** It changes a name or a way, and the text speaks for that even without the error. */
  readonly isTelling: boolean;
}

/** The likeliest first. None is checked. `anchors` are the error's own, and then those of its related locations. */
export function suspectsFor(net: Net, anchors: readonly Anchor[], run: Run | undefined): Suspect[] {
  const { workflow } = net;
  const graph = workflow && new StepGraph(workflow, net.data);
  const symptom = graph && symptomOf(net, graph, anchors, run);
  if (!workflow || !graph || !symptom) return [];
  const declared = declaredData(net);
  const known = new Map<string, Oddness>();
  const wasTaken = (jump: string): boolean => {
    const own = graph.nodeOf(jump)?.around.at(-1);
    return symptom.entered.some(({ step, block }) => step === own?.step && block === own.block);
  };
  const suspects = new Proposals(graph, declared, symptom).all().flatMap((proposal): Suspect | [] => {
    const { edit, cost } = proposal;
    const names = 'name' in edit ? [edit.name, 'replaces' in edit ? edit.replaces : undefined] : undefined;
    const data = declared.filter(({ name }) => names?.includes(name) ?? true);
    const before = cached(known, JSON.stringify(names), () => oddnessOf(graph, data));
    const after = oddnessOf(new StepGraph(editedWorkflow(workflow, edit), net.data), data);
    const [faults, points] = [after.faults - before.faults, after.points - before.points];
    const isAdded = 'name' in edit && !('replaces' in edit);
    const [removesFault, isTelling] = [faults < 0, !isAdded && points <= -TELLING_GAIN];
    // Values may keep a case from going on where the graph shows nothing.
    const isWorthACheck =
      removesFault ||
      (faults === 0 && (isTelling || edit.kind === 'exit' || (edit.kind === 'goto' && wasTaken(edit.step))));
    return isWorthACheck
      ? { edit, cost, score: cost + points + POINTS_OF_A_FAULT * faults, removesFault, isTelling }
      : [];
  });
  return suspects.sort((a, b) => a.score - b.score);
}
