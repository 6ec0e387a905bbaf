import type { Anchor } from '../net/anchor.js';
import type { Code } from '../net/codes.js';
import type { NetEdit } from '../net/edit.js';
import type { InputLimits } from '../net/limits.js';
import type { Model } from '../net/net.js';

export type Format = 'wfn' | 'pnml' | 'xpdl' | 'bpmn';

/** Offsets into a file's decoded text, in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface TextEdit extends Span {
  readonly text: string;
}

export interface TextFix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** What a reader finds: invalid text, or a warning about it. */
export interface Problem {
  readonly code: Code;
  readonly message: string;
  readonly span: Span;
  /** The id of the process that it lies in. */
  readonly process?: string;
  readonly related?: readonly { readonly message: string; readonly span: Span }[];
  /** Edits that may mend it, likeliest first. They are checked before they are offered. */
  readonly candidates?: () => readonly TextFix[];
}

/** The file system, as the front that calls a reader sees it. */
export interface Files {
  resolve(from: string, relative: string): string;
  /** Decoded text. Rejects with an error whose message says why not. */
  read(path: string): Promise<string>;
}

export interface Input {
  readonly path: string;
  readonly text: string;
  readonly files: Files;
  readonly limits: InputLimits;
}

/** A file as read. No input makes a reader throw: what is wrong with it is among the problems. */
export interface Source {
  readonly format: Format;
  readonly model: Model;
  /** Each invalid net of the file's own has an error here, or is invalid through one that lies in no process. */
  readonly problems: readonly Problem[];
  /** Where a part of one of the file's own processes is written. */
  locate(process: string, anchor: Anchor): Span;
  /** The edits to the text that change a process so, keeping comments and layout. Only `.wfn` has this. */
  textEdits?(process: string, edits: readonly NetEdit[]): TextEdit[];
  /** Whether a comment silences this warning here. */
  ignores?(code: Code, span: Span): boolean;
}

export type Reader = (input: Input) => Promise<Source>;

/** The edits must not overlap. Those at one offset keep their order. */
export function applyTextEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
