import { existsSync } from 'node:fs';
import type { Result } from 'sarif';
import { escapeInvisible } from '../../../language/net/notation.js';
import { checkSource } from '../../check/checked-file.js';
import { JsonFileError, readJsonText } from '../../check/configuration/json-file.js';
import { sayOverruled } from '../../check/confirmation.js';
import { withSeverities, type Located } from '../../check/locate.js';
import type { FileReport } from '../../check/report-types.js';
import { reportOf } from '../../check/report.js';
import { Workspace } from '../../check/workspace.js';
import { sayCount, sayName } from '../../findings/wording.js';
import { printJson } from '../../views/json.js';
import { Baseline, parseBaseline } from '../baseline.js';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { expandFolders, isProcessFile, noSuchProcess, open, save } from '../files.js';
import type { AnalysisFlags } from '../options.js';
import { progressBar } from '../output/progress.js';
import { isShownInFull, ReportText } from '../output/report-text.js';
import { sarifLog, sarifResults } from '../output/sarif.js';
import { coloursFor, print, printNote } from '../output/terminal.js';

interface Flags extends AnalysisFlags {
  readonly format: 'text' | 'json' | 'sarif' | 'html';
  readonly fixes: boolean;
  readonly verbose?: true;
  readonly baseline?: string;
  readonly updateBaseline?: true;
}

export async function check(given: string[], flags: Flags): Promise<ExitStatus> {
  const baseline = openBaseline(flags);
  const workspace = new Workspace(flags, given);
  const paths = expandFolders(given, (path) => isProcessFile(path) && !workspace.excludes(path));
  const detail = flags.verbose ? 'verbose' : paths.length > 1 ? 'project' : 'file';
  const text = new ReportText(detail, coloursFor(process.stdout));
  const bar = await progressBar('{bar} {value}/{total} files  {detail}', paths.length);
  const reports: FileReport[] = [];
  const results: Result[][] = [];
  const page = flags.format === 'html' ? new (await import('../output/html/page.js')).HtmlPage() : undefined;
  const failures: { path: string; message: string }[] = [];
  const fail = (path: string, message: string): void => {
    bar.clear();
    // A faulty wfn.json fails each file below it.
    if (!failures.some((failure) => failure.message === message)) printNote(message);
    failures.push({ path, message });
  };
  let firstNotFound: UsageError | undefined;

  for (const [done, path] of paths.entries()) {
    const showProgress = (states?: number): void =>
      bar.update(done, escapeInvisible(path) + (states ? `, ${states.toLocaleString('en')} states` : ''));
    showProgress();
    try {
      const { input, source, settings } = await open(path, workspace);
      const notFound = noSuchProcess(path, source, flags.process);
      if (notFound) {
        firstNotFound ??= notFound;
        continue;
      }
      const options = { limits: settings.search, process: flags.process, observer: { progress: showProgress } };
      const checked = withSeverities(checkSource(input, source, options), settings.severity);
      for (const result of checked.results)
        if (result.confirmation === 'overruled') printNote(`${path}: ${sayOverruled(result)}`);
      if (flags.updateBaseline) baseline?.accept(checked, flags.process === undefined);
      const file = baseline ? { ...checked, findings: baseline.mark(checked) } : checked;
      const showsFixes = (located: Located): boolean => flags.format !== 'text' || isShownInFull(file, located, detail);
      const report = await reportOf(file, flags.fixes && showsFixes);
      reports.push(report);
      if (flags.format === 'sarif') results.push(sarifResults(file, report));
      page?.add(file, report);
      if (flags.format !== 'text') continue;
      bar.clear();
      await print([await text.ofFile(file, report)]);
    } catch (error) {
      fail(path, error instanceof UsageError ? error.message : `failed on ${path}: ${String(error)}`);
    }
  }
  bar.clear();
  if (paths.length === 0) fail(given[0], sayNoFiles(given));
  if (firstNotFound && reports.length === 0) {
    fail(given[0], paths.length > 1 ? `no file has a process ${sayName(flags.process ?? '')}` : firstNotFound.message);
  }

  const messages = [...new Set(failures.map(({ message }) => message))];
  if (page) await print([page.print(messages)]);
  else if (flags.format === 'text') {
    if (reports.length + failures.length > 1) await print([text.summary(reports, failures.length)]);
  } else {
    const output = flags.format === 'json' ? { files: reports, failures } : sarifLog(results.flat(), reports, messages);
    await print([printJson(output, 2), '\n']);
  }
  if (baseline && reports.length > 0) await closeBaseline(baseline, flags);
  return failures.length > 0 ? EXIT.usageError : exitStatusOfReports(reports);
}

function sayNoFiles(given: readonly string[]): string {
  return expandFolders(given, isProcessFile).length > 0
    ? `wfn.json excludes every file in ${given.join(', ')}`
    : `there is no .wfn, PNML, XPDL or BPMN file in ${given.join(', ')}`;
}

/** Each `unsound` or `invalid` has an error, and each `unknown` an `undecided`. */
function exitStatusOfReports(reports: readonly FileReport[]): ExitStatus {
  const findings = reports.flatMap((report) => report.findings);
  if (findings.some(({ severity, baselined }) => severity === 'error' && !baselined)) return EXIT.faulty;
  const isUnexplained = ({ verdict, findings: own }: FileReport): boolean =>
    verdict === 'invalid' && own.every(({ severity }) => severity !== 'error');
  if (reports.some(isUnexplained)) return EXIT.faulty;
  return findings.some(({ code }) => code === 'undecided') ? EXIT.unknown : EXIT.ok;
}

function openBaseline({ baseline: path, updateBaseline }: Flags): Baseline | undefined {
  if (path === undefined) {
    if (updateBaseline) throw new UsageError('--update-baseline needs the file: add --baseline wfn-baseline.json');
    return undefined;
  }
  try {
    if (existsSync(path)) return new Baseline(path, parseBaseline(path, readJsonText(path)));
  } catch (error) {
    throw error instanceof JsonFileError ? new UsageError(error.message) : error;
  }
  if (updateBaseline) return new Baseline(path, []);
  throw new UsageError(`there is no baseline ${path}. Add --update-baseline to make it.`);
}

async function closeBaseline(baseline: Baseline, flags: Flags): Promise<void> {
  if (flags.baseline !== undefined && flags.updateBaseline) {
    baseline.dropDeletedFiles();
    await save(flags.baseline, baseline.print());
    printNote(`${flags.baseline} has ${sayCount(baseline.count, 'known error')}`);
  } else if (baseline.mended > 0 && flags.process === undefined) {
    printNote(`${flags.baseline} has ${sayCount(baseline.mended, 'error')} no longer found: see --update-baseline`);
  }
}
