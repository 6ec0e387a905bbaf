import { CodeActionKind, type CodeAction, type CodeActionParams, type Diagnostic } from 'vscode-languageserver';
import type { TextFix } from '../../language/formats/source.js';
import { mayHaveFixes } from '../check/fix.js';
import type { Located } from '../check/locate.js';
import type { ServerContext } from './context.js';
import { diagnosticOf, shownFindings } from './diagnostics.js';
import { countUnknownNames, FIX_ALL, FIX_ALL_TITLE, fixAllActions } from './fix-all.js';
import type { ClientCommands } from './protocol.js';
import type { Revision } from './revision.js';
import { scenarioActions } from './scenarios.js';
import { textInputOf } from './text-input.js';
import type { JobRunner } from './worker/job-runner.js';

/** Fixes are sought only when they are asked for, and on a thread of their own, so that no squiggle waits for them. */
export async function codeActions(
  context: ServerContext,
  runner: JobRunner,
  params: CodeActionParams,
  signal: AbortSignal,
): Promise<CodeAction[]> {
  const { only } = params.context;
  const wants = (wanted: CodeActionKind): boolean =>
    !only || only.some((kind) => kind === wanted || kind === CodeActionKind.Empty);
  const [wantsFixes, wantsScenarios] = [CodeActionKind.QuickFix, CodeActionKind.Refactor].map(wants);
  // Only where it is asked for by name, since it costs a reading of the file for each name.
  const wantsAll = only?.some((kind) => `${FIX_ALL}.`.startsWith(`${kind}.`)) === true;
  if (!wantsFixes && !wantsScenarios && !wantsAll) return [];
  const revision = await context.documents.revisionOf(params.textDocument.uri);
  await revision?.published;
  if (!revision?.isCurrent) return [];
  const [start, end] = [params.range.start, params.range.end].map((position) => revision.document.offsetAt(position));
  const actions = wantsAll ? await fixAllActions(context, runner, revision, signal) : [];
  const unsafe: CodeAction[] = [];
  const findings = revision.findings.filter(({ span }) => span.start <= end && start <= span.end);
  for (const finding of findings) {
    const diagnostic = diagnosticOf(finding, revision);
    if (!diagnostic) continue;
    const fixes = wantsFixes ? await fixesOf(context, runner, revision, finding, signal) : [];
    const scenarios =
      wantsScenarios && revision.isCurrent ? await scenarioActions(context, runner, revision, finding, signal) : [];
    if (!revision.isCurrent || signal.aborted) return [];
    fixes.forEach((fix, index) => {
      const action = fixAction(revision, diagnostic, fix, index === 0);
      if (fix.givesUp) unsafe.push(action);
      else actions.push(action);
    });
    actions.push(...scenarios);
    const { run, process } = finding;
    if (!wantsFixes || !context.hasPreview() || !(run ?? finding.finding?.deadlock) || process === undefined) continue;
    const index = shownFindings(revision, process).indexOf(finding);
    const title = 'Show the run';
    const command = {
      title,
      command: 'wfn.showRun',
      arguments: [revision.uri, process, index] satisfies ClientCommands['wfn.showRun'],
    };
    actions.push({ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], command });
  }
  const isAtName = findings.some(({ code }) => code === 'unknown-name');
  if (wantsFixes && isAtName && context.hasPreview() && countUnknownNames(revision) > 1) {
    const command = { title: FIX_ALL_TITLE, command: 'editor.action.fixAll' };
    actions.push({ title: FIX_ALL_TITLE, kind: CodeActionKind.QuickFix, command });
  }
  // An editor lists them in this order, also where several findings lie at the cursor.
  return [...actions, ...unsafe];
}

async function fixesOf(
  context: ServerContext,
  runner: JobRunner,
  revision: Revision,
  finding: Located,
  signal: AbortSignal,
): Promise<TextFix[]> {
  const { code, span, process } = finding;
  const known = mayHaveFixes(revision.source, finding) ? revision.fixes.get(finding) : [];
  if (known) return known;
  const input = { ...textInputOf(context, revision), finding: { code, span, process } };
  try {
    const fixes = await runner.run({
      kind: 'fixes',
      signal,
      input: () => input,
    });
    if (!signal.aborted) revision.fixes.set(finding, fixes);
    return fixes;
  } catch (error) {
    if (!signal.aborted) context.connection.console.error(`No fixes were found: ${String(error)}`);
    return [];
  }
}

function fixAction(revision: Revision, diagnostic: Diagnostic, fix: TextFix, isFirst: boolean): CodeAction {
  const { edits, givesUp } = fix;
  // A narrow list cuts a long title short, so the warning comes first.
  const title = givesUp === undefined ? fix.title : `Unsafe: ${fix.title} (${givesUp})`;
  // An editor applies the preferred fix without asking which.
  const isPreferred = isFirst && !givesUp && !fix.isUncertain;
  const changes = { [revision.uri]: edits.map((edit) => ({ range: revision.rangeOf(edit), newText: edit.text })) };
  return { title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], isPreferred, edit: { changes } };
}
