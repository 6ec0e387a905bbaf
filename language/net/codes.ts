// The one table of finding codes. A code's message is built where it is found, such as server/findings/errors/CODE.ts.

export type Verdict = 'invalid' | 'unsound' | 'unknown' | 'sound';

/** How an error shows in a run. It decides which other errors are reported beside it, and with which run. */
type Symptom =
  /** Work stops in one place, by that place's own arcs. A repair that moves no arc only adds runs. */
  | 'place'
  /** A number of tokens is wrong. A repair only adds runs if it takes fewer or gives more. */
  | 'count'
  /** The case cannot finish properly, because of how several steps work together. */
  | 'flow'
  /** The run ends in a loop that adds tokens in each round. */
  | 'growth'
  /** A step fires wrongly. Only a run that ends just before that step shows it. */
  | 'step'
  /** A step never fires, so no run shows it. */
  | 'dead'
  /** The process is otherwise sound, and a run breaks one of its rules. */
  | 'rule';

interface Row<Repair extends string = never> {
  readonly severity: 'error' | 'warning';
  /** The best verdict that a process with this finding can have. */
  readonly verdict: Verdict;
  readonly summary: string;
  readonly symptom?: Symptom;
  /** Keys of `REPAIRS` in server/findings/repairs/index.ts, in the order in which they are tried. */
  readonly repairs: readonly Repair[];
}

function invalid<R extends string = never>(summary: string, repairs: readonly R[] = []): Row<R> {
  return { severity: 'error', verdict: 'invalid', summary, repairs };
}

function unsound<R extends string = never>(summary: string, symptom: Symptom, repairs: readonly R[]): Row<R> {
  return { severity: 'error', verdict: 'unsound', summary, symptom, repairs };
}

function warning(summary: string, verdict: 'unknown' | 'sound' = 'sound'): Row {
  return { severity: 'warning', verdict, summary, repairs: [] };
}

const TOKENS = ['performer', 'handover', 'pool', 'bag', 'capacity', 'remove-arc', 'wait', 'any-arc'] as const;
const FLOW = ['inhibitor', 'condition', 'capacity', 'remove-arc', 'any-arc'] as const;
const STUCK = ['inhibitor', 'drop-condition', ...FLOW, 'merge', 'bag', 'contract'] as const;

export const CODES = {
  syntax: invalid('The file cannot be parsed'),
  'unknown-name': invalid('A name is not declared'),
  'duplicate-name': invalid('A name is declared twice'),
  'type-error': invalid('A name or value is of the wrong kind'),
  'recursive-subprocess': invalid('A process calls itself'),
  'limit-exceeded': invalid('The input exceeds a fixed limit'),
  'not-a-workflow-net': invalid('A step or place is on no way from the one start to an end', [
    'connect',
    'any-arc',
    'branch',
  ]),
  'refused-by-engine': invalid('The engine refuses to deploy the file'),

  'resource-conflict': unsound('The role or resource that is given is not the one that is needed', 'place', TOKENS),
  'data-conflict': unsound('The data that is given is not the data that is needed', 'place', TOKENS),
  'count-mismatch': unsound('More or fewer tokens are given than are taken', 'count', TOKENS),
  'condition-gap': unsound('No branch handles some values', 'place', [
    'write',
    'condition',
    'branch',
    'contract',
    'any-arc',
  ]),
  'no-actor': unsound('Nobody may perform a task', 'place', ['drop-actor-rule', 'other-role', 'change-actor-rule']),
  deadlock: unsound('A case stops before its end', 'flow', [...FLOW, 'merge', 'borrow-at-once', 'bag', 'contract']),
  livelock: unsound('A case loops for ever', 'flow', ['write', 'write-in-loop', ...STUCK]),
  'pool-deadlock': unsound('Cases wait for each other at shared pools', 'flow', []),
  'leftover-tokens': unsound('A case ends with work left over', 'flow', [...FLOW, 'join', 'bag', 'wait']),
  unbounded: unsound('Work piles up without limit', 'growth', [...FLOW, 'bag', 'wait', 'remove-place']),
  'dead-task': unsound('A task can never run', 'dead', ['write', ...STUCK, 'delete-step']),
  'unmet-requirement': unsound('A requirement of a step can be false', 'step', ['contract', 'condition']),
  'out-of-range': unsound('A step can write a value outside its range', 'step', ['condition', 'range']),
  'unsound-subprocess': unsound('A process that is called is unsound', 'flow', []),
  'uncaught-error': unsound('An error that nothing catches fails in the engine', 'step', []),
  'lost-message': unsound('The engine does not deliver a message or a signal', 'step', []),
  'shadowed-flow': unsound('The engine always takes another flow, which has no condition', 'step', []),
  'broken-rule': unsound('A case can break a rule of the process', 'rule', []),

  'unset-data': warning('Data can be read before it is written'),
  'unused-data': warning('Data is written and never read'),
  'data-race': warning('Parallel steps use the same data, and one writes it'),
  'overlapping-conditions': warning('Two conditions of a choice can hold at once'),
  'unused-declaration': warning('A declaration is never used'),
  'shared-end': warning('Several threads reach one end event'),
  'vacuous-rule': warning('A rule holds only because its first event never occurs'),
  unconnected: warning('Nothing leads to an element, or only a branch that is switched off'),
  'approximated-import': warning('A part of the file could not be imported exactly'),
  undecided: warning('Soundness or a rule could not be decided', 'unknown'),
};

export type Code = keyof typeof CODES;
export type RepairKind = (typeof CODES)[Code]['repairs'][number];

export const WARNING_CODES = Object.keys(CODES).filter((code) => CODES[code as Code].severity === 'warning');

export function isWarning(code: string): boolean {
  return WARNING_CODES.includes(code);
}

/** The warnings that a comment `wfn-ignore code, code` names. Words that are no codes may give the reason. */
export function codesIgnoredBy(comment: string): string[] {
  const words: string[] = /^\s*wfn-ignore\b(.*)/s.exec(comment)?.[1].match(/[a-z-]+/g) ?? [];
  return words.filter(isWarning);
}

/** The verdict that some findings add up to. A verdict is never stored apart from them, so the two cannot disagree. */
export function verdictOf(findings: readonly { readonly code: Code }[]): Verdict {
  const has = (verdict: Verdict): boolean => findings.some(({ code }) => CODES[code].verdict === verdict);
  return (['invalid', 'unsound', 'unknown'] as const).find(has) ?? 'sound';
}
