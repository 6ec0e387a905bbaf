// Writes the edits that undo the likeliest slips.
import { EQUALLY_LIKELY, type Suspect } from '../../../../flow/workflow/slips/suspects.js';
import type { StepEdit } from '../../../../flow/workflow/slips/step-edit.js';
import type * as ast from '../../../../generated/ast.js';
import { lookUp } from '../../../../net/collections.js';
import { printExpr, printName } from '../../../../net/notation.js';
import { blocksOf } from '../../../../steps.js';
import { spanOf, spanOfReference, writesIn } from '../../../../tree.js';
import { usesIn } from '../../../../uses.js';
import type { TextFix } from '../../../source.js';
import { stepNodesById } from '../../step-ids.js';
import { addToClause } from './clauses.js';
import { conditionAt } from './conditions.js';
import { changeDocument, changeGiven, changeVerb, movedGives } from './documents.js';
import { addExit } from './ends.js';
import type { Site } from './site.js';

const MOST_OF_A_KIND = 3;

const kindOf = (edit: StepEdit): string => (edit.kind === 'exit' && edit.target !== undefined ? 'jump' : edit.kind);

export function suspectFixes(site: Site, suspects: readonly Suspect[], doubtsExits: boolean): TextFix[] {
  const steps = stepNodesById(site.process);
  // Many steps could have one clause, and a few of them show that none stands out.
  const varied = suspects.filter(
    ({ edit }, index) =>
      suspects.slice(0, index).filter((it) => kindOf(it.edit) === kindOf(edit)).length < MOST_OF_A_KIND,
  );
  return varied.flatMap((suspect, index) => {
    const { edit, cost } = suspect;
    if (edit.kind === 'with') return { ...changeGiven(site, edit.name, edit.replaces), cost };
    const step = lookUp(steps, edit.step);
    const doubt = doubtsExits && edit.kind === 'exit' ? { isUncertain: true as const } : {};
    const fixes = written(site, step, edit, suspect).map((fix) => ({ ...fix, ...doubt, cost }));
    const mayMove = index === 0 && edit.kind === 'gives' && edit.replaces === undefined && step.$type === 'Transition';
    const moved = mayMove ? movedGives(site, step, edit.name) : [];
    return [...fixes, ...moved.map((fix) => ({ ...fix, cost: cost + EQUALLY_LIKELY }))];
  });
}

function written(site: Site, step: ast.Step, edit: StepEdit, { isTelling }: Suspect): TextFix[] {
  if (edit.kind === 'exit')
    return [addExit(site, (step.$type === 'Transition' && step.body) || blocksOf(step)[edit.block], edit.target)];
  if (edit.kind === 'reads') return changeRead(site, step, edit, isTelling);
  if (edit.kind === 'goto') return step.$type === 'Goto' ? [changeTarget(step, edit.target)] : [];
  if (edit.kind === 'with' || step.$type !== 'Transition') return [];
  if (edit.kind === 'verb') return changeVerb(site, step, edit.name, edit.from, edit.to);
  return edit.kind === 'writes'
    ? changeWrite(site, step, edit)
    : changeDocument(site, step, edit.kind, edit.name, edit.replaces);
}

export function changeTarget({ target }: ast.Goto, name: string): TextFix {
  const [old, text] = [target.$refText, name].map(printName);
  return { title: `Change \`goto ${old}\` to \`goto ${text}\``, edits: [{ ...spanOfReference(target), text }] };
}

function changeWrite(
  { layout }: Site,
  work: ast.Transition,
  { name, replaces, value }: StepEdit & { kind: 'writes' },
): TextFix[] {
  const text = printName(name) + (value ? ` = ${printExpr(value)}` : '');
  const title = `Let ${printName(work.name)} write ${text}`;
  if (replaces === undefined) return [{ title, edits: [addToClause(layout, work, 'writes', text)] }];
  return writesIn(work)
    .filter(({ datum }) => datum.$refText === replaces)
    .map(({ datum }) => ({
      title: `${title} instead of ${printName(replaces)}`,
      edits: [{ ...spanOfReference(datum), text }],
    }));
}

/** A test of another datum drops the one that is written, unless the text shows that the other was meant. */
function changeRead(
  site: Site,
  step: ast.Step,
  { block, name, replaces }: StepEdit & { kind: 'reads' },
  isTelling: boolean,
): TextFix[] {
  const owners = step.$type === 'If' ? [step, ...step.elses] : step.$type === 'Choose' ? step.branches : [step];
  const parts = step.$type === 'Transition' ? step.clauses : [conditionAt(owners[block]) ?? []].flat();
  const uses = parts
    .flatMap((part) => usesIn(part))
    .filter((it) => it.property === 'value' && it.reference.$refText === replaces);
  const part = parts.find((each) => usesIn(each).some(({ reference }) => reference === uses.at(0)?.reference));
  if (!part) return [];
  const [old, text, whole] = [printName(replaces), printName(name), site.textOf(spanOf(part))];
  const edits = uses.map(({ reference }) => ({ ...spanOfReference(reference), text }));
  const givesUp = isTelling ? undefined : `${old} then no longer counts there`;
  return [
    { title: `Change ${old} to ${text}${whole === old ? '' : ` in \`${whole}\``}`, edits, ...(givesUp && { givesUp }) },
  ];
}
