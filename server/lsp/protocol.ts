import type { Range, TextEdit } from 'vscode-languageserver';
import type { Anchor } from '../../language/net/anchor.js';
import type { Verdict } from '../../language/net/codes.js';
import type { Run } from '../../language/net/run.js';
import type { Finding } from '../findings/finding.js';
import type { ViewName } from '../views/index.js';
import type { PreviewModel } from '../views/preview.js';
import type { ViewFormat } from '../views/view.js';

/** The requests that the server adds to LSP. */
export interface Requests {
  /** The document as last checked, or null while no check of its current text has ended. */
  'wfn/snapshot': { params: { uri: string }; result: Snapshot | null };
  /** The document's current nets, at once: it does not wait for a check. */
  'wfn/model': { params: { uri: string }; result: DocumentModel | null };
  /** Where parts of a process are written in the current text. */
  'wfn/locate': { params: { uri: string; process: string; anchors: Anchor[] }; result: Range[] };
  /** The verified edit that writes a run down as a `possible` rule, or why there is none. */
  'wfn/scenario': { params: { uri: string; process: string; run: Run }; result: ScenarioResult };
  /** What the command of that name prints. Runs off the main thread, and can be cancelled. Fails with the reason. */
  'wfn/view': { params: ViewParams; result: { text: string; notes: string[] } };
}

export interface Notifications {
  /** The check of this version has ended, and its diagnostics are published. An empty or excluded file has no verdict. */
  'wfn/checked': { uri: string; version: number; verdict?: Verdict; errors: number };
}

export type ScenarioResult = { version: number; edit: TextEdit } | { refusal: string };

export interface ViewParams {
  uri: string;
  view: ViewName;
  /** The id of a process. */
  process?: string;
  format?: ViewFormat;
}

export interface DocumentModel extends PreviewModel {
  version: number;
  /** Whether rules can be written in it. */
  takesRules?: boolean;
}

export interface Snapshot extends DocumentModel {
  processes: { id: string; verdict: Verdict; findings: Finding[] }[];
}

/**
 * Commands that the client implements and the server's lenses and actions name. The server names them only to a client
 * that sends `initializationOptions: { preview: true }`.
 */
export interface ClientCommands {
  /** Asks for the code action of the kind `source.fixAll`, and applies it. */
  'editor.action.fixAll': [];
  'wfn.showPreview': [uri: string, process: string];
  /** `finding` is an index into that process's findings in the snapshot. */
  'wfn.showRun': [uri: string, process: string, finding: number];
}
