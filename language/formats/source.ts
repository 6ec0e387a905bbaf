import type { EngineName } from '../flow/engines.js';
import type { WrittenDiagram } from '../flow/model.js';
import type { Anchor } from '../net/anchor.js';
import type { Code } from '../net/codes.js';
import type { NetEdit } from '../net/edit.js';
import type { InputLimits } from '../net/limits.js';
import type { Model, Net, UnfinishedNet } from '../net/net.js';
import type { Origin, WrittenElement } from '../net/origin.js';
import type { Rule } from '../net/rule.js';
import type { Run } from '../net/run.js';
import type { Project } from './project.js';

export type Format = 'wfn' | 'pnml' | 'xpdl' | 'bpmn';

/** Offsets into a file's decoded text, in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A span of the file that is read, or of another. */
export interface Location {
  readonly span: Span;
  readonly file?: OtherFile;
}

export interface OtherFile extends Pick<Source, 'elementAt'> {
  /** As `Files.resolve` gives it. */
  readonly path: string;
  readonly text: string;
}

export interface TextEdit extends Span {
  readonly text: string;
}

export interface TextFix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
  /** Of a fix that weakens a control, and so is unsafe: what it gives up, as a clause. */
  readonly givesUp?: string;
  /** It is not clearly the one meant, so only a person picks it. Mostly another is as likely and means something else. */
  readonly isUncertain?: true;
  /** Of a candidate for a workflow: how seldom people make the slip that it undoes. A checked fix has none. */
  readonly cost?: number;
}

/** The title, with what an unsafe fix gives up. */
export function sayFix({ title, givesUp }: Pick<TextFix, 'title' | 'givesUp'>): string {
  return givesUp === undefined ? title : `${title} (unsafe: ${givesUp})`;
}

/** What a reader finds: invalid text, or a warning about it. */
export interface Problem {
  readonly code: Code;
  readonly message: string;
  readonly span: Span;
  /** The id of the process that it lies in. */
  readonly process?: string;
  readonly related?: readonly ({ readonly message: string } & Location)[];
  /** Edits that may mend it, likeliest first. They are checked before they are offered. */
  readonly candidates?: () => readonly TextFix[];
}

/** An error or warning of the check, for which edits of the text are sought. */
export interface FixRequest {
  readonly process: string;
  readonly code: Code;
  /** The finding's own first, and then its related ones in this process. */
  readonly anchors: readonly { readonly anchor: Anchor; readonly origin?: Origin }[];
  readonly run?: Run;
  readonly stuckCases?: StuckCasesRequest;
}

/** Of a deadlock between cases. Processes are given by their ids. */
export interface StuckCasesRequest {
  /** The fewest that get stuck. */
  readonly cases: number;
  readonly processes: readonly string[];
  /** For each pool of the circle that a case holds, and each that it waits for: the transitions that take them. */
  readonly waits: readonly Record<'held' | 'wanted', Readonly<Record<'pool' | 'process' | 'transition', string>>>[];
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
  /** The engine that the user named. Without it the file tells. */
  readonly engine?: EngineName;
  /** Classical soundness: what is only untidy in a diagram is an error too. */
  readonly strict?: boolean;
  /** Absent where there are no other files to look in. */
  readonly project?: Project;
}

/** A file as read. No input makes a reader throw: what is wrong with it is among the problems. */
export interface Source {
  readonly format: Format;
  readonly model: Model;
  /** Each invalid net of the file's own has an error here, or is invalid through one that lies in no process. */
  readonly problems: readonly Problem[];
  /** Where a part of one of the file's own processes is written. For an imported one, where its rules are. */
  locate(process: string, anchor: Anchor): Span;
  /** Where a part of an imported process is written. Nothing for what stands in this file. */
  locateImported?(process: string, anchor: Anchor): Location | undefined;
  /** As much of an invalid `process` as is written. */
  unfinished?(net: Net): UnfinishedNet | undefined;
  /** What the nets were lowered from, if they were. */
  readonly diagrams?: readonly WrittenDiagram[];
  /** Where the element of an origin is written. */
  locateElement?(process: string, element: WrittenElement): Span | undefined;
  /** Edits that may mend a finding, likeliest first. They are checked before they are offered. */
  proposeFixes?(request: FixRequest): readonly TextFix[];
  /** The edits to the text that change a process so, keeping comments and layout. Only `.wfn` has this. */
  textEdits?(process: string, edits: readonly NetEdit[]): TextEdit[];
  /** The edit that gives a process one more rule. Nothing where this file has no place for its rules. */
  addRule?(process: string, rule: Rule): TextEdit | undefined;
  /** The id in the file of the element that a span lies in. Only XML has ids. */
  elementAt?(span: Span): string | undefined;
  /** Whether a comment silences this warning here. */
  ignores?(code: Code, span: Span): boolean;
}

export type Reader = (input: Input) => Promise<Source>;

/** A file of which nothing could be read. */
export function unreadable(format: Format, problem: Problem): Source {
  return { format, model: { nets: [] }, problems: [problem], locate: () => problem.span };
}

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

/** Binary search for the first thing that ends after an offset. They must be in the order of the text. */
export function firstAfter<T>(things: readonly T[], offset: number, spanOfThing: (thing: T) => Span): number {
  let [low, high] = [0, things.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spanOfThing(things[middle]).end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}
