// Points from an error at the slip that is likeliest behind it.
import { lowerWorkflow } from '../../../language/flow/workflow/lower.js';
import { declaredData } from '../../../language/flow/workflow/slips/oddness.js';
import { editedWorkflow, type StepEdit } from '../../../language/flow/workflow/slips/step-edit.js';
import { EQUALLY_LIKELY, suspectsFor, type Suspect } from '../../../language/flow/workflow/slips/suspects.js';
import { makeNet, type Net } from '../../../language/net/net.js';
import { sameData } from '../../../language/net/sharing.js';
import { anchorsOf, noteAt } from '../cause.js';
import type { Finding, Related } from '../finding.js';
import { sayName } from '../wording.js';
import { around, outlineOf, type Outline } from './outline.js';
import { sayDocument, sayStep } from './wording.js';

/** Each suspect is weighed on a copy of the workflow, and this runs on every edit. */
const MOST_STEPS = 80;
const MOST_SUSPECTS = 3;
/** The highest cost of a giver that is the only one, or stands in for another. */
const USUAL_GIVER = 2;

/** Those that the text speaks for, and that are not far behind the first. */
export function likeliestSuspects(net: Net, finding: Finding): Suspect[] {
  if (outlineOf(net).steps.length > MOST_STEPS) return [];
  const suspects = suspectsFor(net, anchorsOf(finding), finding.run).filter((it) => it.removesFault || it.isTelling);
  return suspects.filter(({ score }) => score < suspects[0].score + 2 * EQUALLY_LIKELY).slice(0, MOST_SUSPECTS);
}

/** Nothing where the net has what was learnt of its callees, which the steps lack. */
export function netAfter(net: Net, { edit }: Suspect): Net | undefined {
  if (!net.workflow || net.transitions.some(({ calls }) => calls !== undefined)) return undefined;
  // A new jump may cross a border, which only the reader checks.
  if ('target' in edit && !crossesNoBorder(outlineOf(net), edit)) return undefined;
  const declared = { ...net, data: declaredData(net) };
  return makeNet(net.name, lowerWorkflow(editedWorkflow(net.workflow, edit), declared));
}

function crossesNoBorder(outline: Outline, { step, target = '' }: { step: string; target?: string }): boolean {
  return [step, target].every((id) => {
    const own = outline.workNamed(id);
    return own && around(own).every(({ kind }) => !['parallel', 'using', 'try'].includes(kind));
  });
}

export function withSuspects(net: Net, finding: Finding, suspects: readonly Suspect[]): Finding {
  const related = finding.related ?? [];
  // A second giver that stands in for no other only goes round the first.
  const told = suspects.filter(({ edit, cost }) => edit.kind !== 'gives' || cost <= USUAL_GIVER);
  const notes = told.flatMap(({ edit }) => noteEdit(outlineOf(net), edit) ?? []);
  const isNew = ({ anchor }: Related): boolean => !related.some((note) => sameData(note.anchor, anchor));
  // The command shows only the first few.
  return { ...finding, related: [...related.slice(0, 2), ...notes.filter(isNew), ...related.slice(2)] };
}

function noteEdit(outline: Outline, edit: StepEdit): Related | undefined {
  if (edit.kind === 'with')
    return noteAt({ kind: 'process' }, `the case may be meant to come with ${sayDocument(outline, edit.name)}`);
  const step = outline.workNamed(edit.step);
  if (!step) return undefined;
  const who = sayStep(step);
  switch (edit.kind) {
    case 'gives': {
      const { name, replaces } = edit;
      const wanted = sayDocument(outline, name);
      if (replaces === undefined) return noteAt(outline.atStep(step), `${who} may be meant to give ${wanted}`);
      const message = `${who} gives ${sayDocument(outline, replaces)}, where ${wanted} may be meant`;
      return noteAt(outline.atDocument(step, 'gives', replaces), message);
    }
    case 'writes': {
      const { name, replaces } = edit;
      if (replaces === undefined) return noteAt(outline.atStep(step), `${who} may be meant to write ${sayName(name)}`);
      const message = `${who} writes ${sayName(replaces)}, where ${sayName(name)} may be meant`;
      return noteAt({ kind: 'writes', transition: step.name, datum: replaces }, message);
    }
    case 'exit': {
      const last = step.blocks[edit.block].at(-1) ?? step;
      return noteAt(
        outline.atStep(last),
        `an \`end\` or a \`goto\` may be missing ${last === step ? 'in' : 'after'} ${sayStep(last)}`,
      );
    }
    case 'goto':
      return noteAt(outline.atStep(step), `${who} may be meant to lead to ${sayName(edit.target)}`);
    default:
      // These are where the error or its notes stand.
      return undefined;
  }
}
