import { isAbsolute } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../language/error-message.js';
import type { TextFix } from '../../../language/formats/source.js';
import { verdictOf } from '../../../language/net/codes.js';
import type { Model } from '../../../language/net/net.js';
import { sameData } from '../../../language/net/sharing.js';
import { Budget, type Observer } from '../../analysis/budget.js';
import { checkText, type CheckedFile } from '../../check/checked-file.js';
import { Checker, type ProcessResult } from '../../check/checker.js';
import { Configurations } from '../../check/configuration/configurations.js';
import { filesOnDisk, withOpenTexts } from '../../check/disk.js';
import { fixNames } from '../../check/fix-names.js';
import { fixesIn } from '../../check/fix.js';
import { ProjectIndex } from '../../check/project/project-index.js';
import { scenarioOf } from '../../check/scenario.js';
import { show } from '../../views/index.js';
import type { FixesInput, Jobs, TextInput, WorkerReply, WorkerRequest, WorkerData } from './jobs.js';
import { applyPatch } from './patch.js';

/** Characters. An editor's tab cannot usefully show more. */
const LONGEST_VIEW = 20_000_000;

const cancelledJob = new Int32Array((workerData as WorkerData).cancelled);
const documents = new Map<string, { checker: Checker; model: Model }>();
let lastRead: { key: unknown; file: CheckedFile } | undefined;

const reply = (message: WorkerReply): void => parentPort?.postMessage(message);

function check({ uri, patch, limits, isText }: Jobs['check']['input'], observer: Observer): null {
  const known = documents.get(uri);
  const [checker, model] = [known?.checker ?? new Checker(), applyPatch(known?.model, patch)];
  documents.set(uri, { checker, model });
  const onChecked = (checked: ProcessResult): void => reply({ event: { checked } });
  const results = checker.check(model, { limits, isText, observer, onChecked, skipsConfirmation: true });
  reply({ event: { isDecided: true } });
  const isUnconfirmed = ({ findings, confirmation, rulesRedone }: ProcessResult): boolean =>
    !confirmation && (verdictOf(findings) === 'sound' || rulesRedone !== undefined);
  if (observer.cancelled?.() || !results.some(isUnconfirmed)) return null;
  for (const rechecked of checker.check(model, { limits, isText, observer: { cancelled: observer.cancelled } })) {
    if (!observer.cancelled?.()) reply({ event: { rechecked } });
  }
  return null;
}

/** Parses the text again in this thread, since a fix is an edit of text and is verified as one. */
async function checkedFile(job: TextInput, process: string | undefined, observer: Observer): Promise<CheckedFile> {
  const { serial, path, text, open, workspaces, settings } = job;
  const key = [serial, process];
  const options = { limits: settings.search, observer, process };
  if (!lastRead || !sameData(lastRead.key, key) || lastRead.file.source.model.nets.some(({ imported }) => imported)) {
    const files = withOpenTexts(filesOnDisk(settings.reading), open);
    const configurations = new Configurations();
    const index = new ProjectIndex({
      workspaces,
      open,
      isExcluded: (other) => configurations.excludes(other),
      limitsOf: () => settings.reading.limits,
    });
    const input = {
      ...settings.reading,
      path,
      text,
      files,
      project: isAbsolute(path) ? index.projectOf(path) : undefined,
    };
    const file = await checkText(input, options, lastRead?.file.checker);
    lastRead = { key: observer.cancelled?.() ? undefined : key, file };
  }
  return { ...lastRead.file, options };
}

async function fixes({ finding, ...job }: FixesInput, observer: Observer): Promise<TextFix[]> {
  const file = await checkedFile(job, finding.process, observer);
  const found = file.findings.find(({ code, span }) => code === finding.code && sameData(span, finding.span));
  return found ? fixesIn(file, found) : [];
}

async function view(job: Jobs['view']['input'], observer: Observer): Promise<Jobs['view']['result']> {
  const { model, process, format = 'text', limits } = job;
  const { output, notes = [] } = await show(job.view, model, { process, format, budget: new Budget(limits, observer) });
  let text = '';
  for (const piece of output) {
    text += piece;
    if (text.length > LONGEST_VIEW)
      throw new Error('The result is too large for the editor. The wfn command prints it.');
  }
  return { text, notes: [...notes] };
}

async function perform(request: WorkerRequest): Promise<unknown> {
  const observer: Observer = {
    cancelled: () => Atomics.load(cancelledJob, 0) === request.id,
    progress: (states) => reply({ event: { states } }),
  };
  switch (request.kind) {
    case 'check':
      return check(request.input, observer);
    case 'forget':
      documents.delete(request.input.uri);
      return null;
    case 'fixes':
      return fixes(request.input, observer);
    case 'names':
      return (await fixNames(await checkedFile(request.input, undefined, observer))).text;
    case 'scenario': {
      const { process, run } = request.input;
      return scenarioOf(await checkedFile(request.input, process, observer), process, run);
    }
    case 'view':
      return view(request.input, observer);
  }
}

parentPort?.on('message', (request: WorkerRequest) => {
  perform(request).then(
    (result) => reply({ result }),
    (error: unknown) => reply({ error: messageOf(error) }),
  );
});
