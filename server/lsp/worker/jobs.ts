import type { Span, TextFix } from '../../../language/formats/source.js';
import type { Code } from '../../../language/net/codes.js';
import type { Model } from '../../../language/net/net.js';
import type { Run } from '../../../language/net/run.js';
import type { SearchLimits } from '../../analysis/budget.js';
import type { ProcessResult } from '../../check/checker.js';
import type { FileSettings } from '../../check/configuration/settings.js';
import type { Scenario } from '../../check/scenario.js';
import type { ViewParams } from '../protocol.js';
import type { ModelPatch } from './patch.js';

/** The work that the server hands to its worker threads. */
export interface Jobs {
  /** The patch is against the model of this worker's last check of that document. Results come as events. */
  check: { input: { uri: string; patch: ModelPatch; limits: SearchLimits; isText: boolean }; result: null };
  forget: { input: { uri: string }; result: null };
  fixes: { input: FixesInput; result: TextFix[] };
  /** The text with its missing names declared, and its misspelt ones corrected. */
  names: { input: TextInput; result: string };
  scenario: { input: TextInput & { process: string; run: Run }; result: Scenario };
  view: {
    input: Omit<ViewParams, 'uri'> & { model: Model; limits: SearchLimits };
    result: { text: string; notes: string[] };
  };
}

/** A document, for a job that reads it again. */
export interface TextInput {
  /** Of the revision. */
  serial: number;
  path: string;
  text: string;
  /** By path, the texts of the open documents, which count instead of what is saved. */
  open: ReadonlyMap<string, string>;
  workspaces: readonly string[];
  settings: FileSettings;
}

export interface FixesInput extends TextInput {
  finding: { code: Code; span: Span; process?: string };
}

export type JobKind = keyof Jobs;

/** What a job reports while it runs. */
export type JobEvent =
  | { states: number }
  | { checked: ProcessResult }
  /** Every process has its verdict. What follows is the confirmation of those that are sound. */
  | { isDecided: true }
  | { rechecked: ProcessResult };

export type WorkerRequest = { [Kind in JobKind]: { id: number; kind: Kind; input: Jobs[Kind]['input'] } }[JobKind];
export type WorkerReply = { event: JobEvent } | { result: unknown } | { error: string };

export interface WorkerData {
  /** One Int32: the id of the job to cancel. Shared memory, since a busy thread reads no messages. */
  cancelled: SharedArrayBuffer;
}
