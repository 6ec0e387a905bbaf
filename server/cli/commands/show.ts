import { isWarning } from '../../../language/net/codes.js';
import { Budget } from '../../analysis/budget.js';
import { subjectsOf } from '../../check/checked-file.js';
import { Workspace } from '../../check/workspace.js';
import { show, type ViewName } from '../../views/index.js';
import { CannotShow, type ViewFormat } from '../../views/view.js';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { isSameFile, noSuchProcess, open, save } from '../files.js';
import type { AnalysisFlags } from '../options.js';
import { printFindings } from '../output/problems.js';
import { progressBar } from '../output/progress.js';
import { print, printNote } from '../output/terminal.js';

interface Flags extends AnalysisFlags {
  readonly format?: ViewFormat;
  readonly output?: string;
  readonly extensions?: boolean;
}

const STATUS = { ok: EXIT.ok, failed: EXIT.faulty, incomplete: EXIT.unknown };

/** The commands that print a view of one file. */
export async function showView(view: ViewName, path: string, flags: Flags): Promise<ExitStatus> {
  const { format = 'text', extensions } = flags;
  if (extensions === false && view !== 'pnml') throw new UsageError('--no-extensions is only for --to pnml');
  const opened = await open(path, new Workspace(flags));
  const { source, settings } = opened;
  const notFound = noSuchProcess(path, source, flags.process);
  if (notFound) throw notFound;
  const id = flags.process === undefined ? undefined : subjectsOf(source, flags.process).at(0)?.id;
  const isRelevant = ({ code, process }: (typeof source.problems)[number]): boolean =>
    (!isWarning(code) || code === 'approximated-import') && (id === undefined || (process ?? id) === id);
  await printFindings(opened, source.problems.filter(isRelevant));
  // An error outside any process may hide a process, and one in a rule hides that rule, which the view cannot know.
  const isUnseen = ({ code, process }: (typeof source.problems)[number]): boolean =>
    !isWarning(code) &&
    (process === undefined ||
      ((id ?? process) === process && source.model.nets.some((net) => net.id === process && !net.invalid)));
  const hasFileError = source.problems.some(isUnseen);

  // How many states there will be is not known, so the bar shows the time that has passed.
  const bar = await progressBar('{bar} {detail} so far, {value} of at most {total} s', settings.search.seconds);
  const start = performance.now();
  const progress = (done: number): void =>
    bar.update(Math.floor((performance.now() - start) / 1000), done.toLocaleString('en'));
  const budget = new Budget(settings.search, { progress });
  try {
    const shown = await show(view, source.model, { process: id, format, budget, extensions });
    const status = hasFileError && shown.status === 'ok' ? 'failed' : shown.status;
    bar.clear();
    if (flags.output === undefined) await print(shown.output);
    else if (status === 'failed' && isSameFile(path, flags.output))
      printNote(`${path} has errors, and is left as it is`);
    else if (status !== 'incomplete') await save(flags.output, [...shown.output].join(''));
    for (const note of shown.notes ?? []) printNote(note);
    return STATUS[status];
  } catch (error) {
    bar.clear();
    if (!(error instanceof CannotShow)) throw error;
    printNote(`${path}: ${error.message}`);
    return EXIT.faulty;
  }
}
