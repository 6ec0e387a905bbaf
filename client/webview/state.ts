import type { Outline } from '../../language/formats/bpmn/outline.js';
import type { Anchor } from '../../language/net/anchor.js';
import type { Verdict } from '../../language/net/codes.js';
import type { Net, UnfinishedNet } from '../../language/net/net.js';
import { isSubjectOfFile } from '../../language/net/rule.js';
import type { Run } from '../../language/net/run.js';
import type { Finding } from '../../server/findings/finding.js';
import type { DocumentModel, Snapshot } from '../../server/lsp/protocol.js';
import type { TextProblem } from '../../server/views/preview.js';
import type { ToPage } from '../preview/messages.js';

export const TABS = ['Picture', 'Run', 'Reduction', 'States'] as const;
export type Tab = (typeof TABS)[number];

export interface Process {
  readonly id: string;
  readonly name: string;
  readonly imported: boolean;
  /** The last net that could be read. It stays the same object for as long as an edit leaves it equal. */
  readonly net?: Net;
  /** The text cannot be read now. */
  readonly broken: boolean;
  /** What could be read of it while it is broken. */
  readonly unfinished?: UnfinishedNet;
  /** Absent while the current text is being checked. */
  readonly verdict?: Verdict;
  readonly findings: readonly Finding[];
  /** Whether the file has a place for its rules. */
  readonly takesRules?: boolean;
  /** Of the BPMN file that it is drawn in. */
  readonly outline?: Outline;
}

export interface Replay {
  readonly run: Run;
  /** How many of its steps have fired. */
  readonly position: number;
  /** Where the run came from. The user may have left that run since. */
  readonly finding?: Finding;
}

export interface PreviewState {
  /** Absent until the server has answered. */
  readonly processes?: readonly Process[];
  readonly version: number;
  readonly problems: readonly TextProblem[];
  /** The titles of the fixes that were found in this version, by the key of their query. */
  readonly fixes: ReadonlyMap<string, readonly string[]>;
  readonly shown?: string;
  /** Until the user or the first check has chosen a process, one with an error is preferred. */
  readonly isChosen: boolean;
  /** The processes whose subnets led to the one shown. */
  readonly callers: readonly string[];
  readonly tab: Tab;
  /** The net behind a process that is written in another notation. */
  readonly showsNet: boolean;
  readonly cursor?: Anchor;
  /** The element of a diagram that the cursor is on. */
  readonly element?: string;
  readonly replay: Replay;
  readonly siphon: readonly string[];
}

export type Action =
  | Exclude<ToPage, { kind: 'start' }>
  | { readonly kind: 'tab'; readonly tab: Tab }
  | { readonly kind: 'notation'; readonly showsNet: boolean }
  | { readonly kind: 'replay'; readonly replay: Replay }
  | { readonly kind: 'enter'; readonly process: string }
  | { readonly kind: 'leave' };

export type Dispatch = (action: Action) => void;

/** What each tab is given. */
export interface TabProps {
  readonly net: Net;
  readonly process: Process;
  readonly state: PreviewState;
  readonly dispatch: Dispatch;
}

export const FROM_THE_START: Replay = { run: { initial: [], steps: [] }, position: 0 };
export const INITIAL: PreviewState = {
  version: 0,
  problems: [],
  fixes: new Map(),
  isChosen: false,
  callers: [],
  tab: 'Picture',
  showsNet: false,
  replay: FROM_THE_START,
  siphon: [],
};

export function update(state: PreviewState, action: Action): PreviewState {
  switch (action.kind) {
    case 'model':
    case 'snapshot':
      return preferringErrors(withText(state, action), action.kind === 'snapshot');
    case 'fixes':
      if (action.version !== state.version) return state;
      return { ...state, fixes: new Map([...state.fixes, [action.key, action.titles]]) };
    case 'cursor':
      if (action.isInitial && isFailing(state, state.shown) && !isFailing(state, action.process)) return state;
      // Only the first tab follows the cursor to another process. The others would lose their run or position.
      if (action.process !== state.shown && state.tab !== 'Picture') return { ...state, cursor: undefined };
      return {
        ...showing(state, action.process),
        cursor: action.anchor,
        element: action.element,
        isChosen: state.isChosen || !action.isInitial,
      };
    case 'process':
      return showing(state, action.process);
    case 'run': {
      const { finding } = action;
      const replay = { run: finding.run ?? FROM_THE_START.run, position: 0, finding };
      return { ...showing(state, action.process), tab: 'Run', replay };
    }
    case 'siphon':
      return { ...showing(state, action.process), tab: 'Picture', showsNet: true, siphon: action.places };
    case 'tab':
      return { ...state, tab: action.tab };
    case 'notation':
      // The other tabs are about the net alone.
      return { ...state, showsNet: action.showsNet, tab: state.tab === 'Run' ? 'Run' : 'Picture', siphon: [] };
    case 'replay':
      return { ...state, tab: 'Run', replay: action.replay };
    case 'enter':
      return { ...showing(state, action.process), callers: [...state.callers, state.shown ?? action.process] };
    case 'leave':
      return { ...showing(state, state.callers.at(-1)), callers: state.callers.slice(0, -1) };
  }
}

function showing(state: PreviewState, process: string | undefined): PreviewState {
  if (!state.processes?.some(({ id }) => id === process)) return state;
  if (process === state.shown) return { ...state, isChosen: true };
  const { processes, version, problems, fixes, tab, showsNet } = state;
  return { ...INITIAL, processes, version, problems, fixes, tab, showsNet, shown: process, isChosen: true };
}

export function hasError({ broken, imported, verdict }: Process): boolean {
  // An imported process has a verdict only where the file has rules for it.
  return verdict === 'unsound' || (!imported && (broken || verdict === 'invalid'));
}

function isFailing({ processes = [] }: PreviewState, id: string | undefined): boolean {
  return processes.some((process) => process.id === id && hasError(process));
}

function preferringErrors(state: PreviewState, isChecked: boolean): PreviewState {
  if (state.isChosen || !isChecked) return state;
  // A broken net has no picture to open on.
  const failing = (state.processes ?? []).filter((each) => hasError(each) && (each.net ?? each.outline));
  return showing(
    state,
    failing.length === 0 || failing.some(({ id }) => id === state.shown) ? state.shown : failing[0].id,
  );
}

function withText(earlier: PreviewState, text: DocumentModel | Snapshot): PreviewState {
  const { version, problems } = text;
  const state = { ...earlier, version, problems, fixes: version === earlier.version ? earlier.fixes : INITIAL.fixes };
  const before = state.processes ?? [];
  const { nets } = text.model;
  if (nets.length === 0) {
    return {
      ...state,
      processes: before.map((process) => ({ ...process, broken: true, unfinished: undefined, verdict: undefined })),
    };
  }
  const ids = new Set(nets.map(({ id }) => id));
  const byId = new Map(before.map((process) => [process.id, process]));
  const results = new Map('processes' in text ? text.processes.map((result) => [result.id, result]) : []);
  // While its name is being typed a process is known by its position.
  const renamed = (index: number): Process | undefined => (ids.has(before[index]?.id) ? undefined : before[index]);
  const processes = nets.map((net, index): Process => {
    const old = byId.get(net.id) ?? renamed(index);
    const result = results.get(net.id);
    const broken = net.invalid === true;
    return {
      id: net.id,
      name: net.name,
      imported: net.imported === true,
      net: broken || JSON.stringify(net) === JSON.stringify(old?.net) ? old?.net : net,
      broken,
      unfinished: broken ? net : undefined,
      verdict: result?.verdict,
      findings: result?.findings ?? (broken ? [] : (old?.findings ?? [])),
      takesRules: text.takesRules && isSubjectOfFile(net),
      outline: net.imported ? undefined : text.outline,
    };
  });
  if (state.shown !== undefined && ids.has(state.shown)) return { ...state, processes };
  const index = before.findIndex(({ id }) => id === state.shown);
  return {
    ...state,
    processes,
    shown: (nets[index] ?? nets.find(({ invalid, imported }) => !invalid && !imported) ?? nets[0]).id,
    callers: [],
  };
}
