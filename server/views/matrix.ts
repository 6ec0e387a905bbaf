import type { Net } from '../../language/net/net.js';
import { Analyser } from '../analysis/analyser.js';
import type { Budget } from '../analysis/budget.js';
import { beyondTheMatrix } from '../analysis/matrix/incidence.js';
import { reduceLogic } from '../analysis/matrix/reduce.js';
import { diagnose } from '../findings/diagnose.js';
import { notAWorkflowNet } from '../findings/errors/not-a-workflow-net.js';
import { matrixCsv } from './matrix/csv.js';
import { matrixJson } from './matrix/json.js';
import type { LogicReport } from './matrix/report.js';
import { matrixText } from './matrix/text.js';
import { CannotShow, type View } from './view.js';

/** Entries of all the steps' matrices together, past which only the steps themselves are shown. */
const MOST_ENTRIES = 20_000_000;

export const matrixView: View = ({ net, format, budget }) => {
  if (format === 'dot') throw new CannotShow('A matrix can be shown as text, JSON or CSV.');
  const beyond = beyondTheMatrix(net);
  const notes = beyond.length > 0 ? [`In the matrix ${beyond.join('; ')}.`] : [];
  if (format === 'csv') return { output: matrixCsv(net), status: 'ok', notes };

  const [malformed] = net.logic ? notAWorkflowNet(net) : [];
  if (malformed) notes.push(`Only a workflow net is reduced. ${malformed.message}`);
  const logic = net.logic && !malformed ? reportOn(net, budget) : undefined;
  if (logic?.withMatrices === false)
    notes.push('The matrices after the steps are too large to show, and are left out.');
  if (logic?.smooth === null) notes.push(logic.reason);
  const status = logic?.smooth === null ? 'incomplete' : logic?.smooth === false ? 'failed' : 'ok';
  return { output: (format === 'json' ? matrixJson : matrixText)(net, logic), status, notes };
};

function reportOn(net: Net, budget: Budget): LogicReport {
  const reduction = reduceLogic(net, budget);
  // The matrices shrink about evenly, so on average they have a third of the first one's entries.
  const withMatrices = (reduction.steps.length * net.places.length * net.transitions.length) / 3 <= MOST_ENTRIES;
  const report = (smooth: boolean | null, reason: string): LogicReport => ({ reduction, withMatrices, smooth, reason });
  if (reduction.reduced) return report(true, 'The matrix ends as the column (-1, 1).');
  const [finding] = diagnose(net, new Analyser().decide, budget);
  if (finding) return report(finding.code === 'undecided' ? null : false, finding.message);
  return report(true, 'No rule fits any more, but no run of what is left strands a task or leaves anything over.');
}
