// Code that was written against the first release's types still compiles. `npm run typecheck` checks this file.
import type * as wfn from '../../server/library.js';

type Region = Record<'line' | 'column' | 'endLine' | 'endColumn', number>;
type Verdict = 'invalid' | 'unsound' | 'unknown' | 'sound';
type Value = boolean | number | string;

interface TraceStep {
  transition: string;
  actor?: string;
  writes?: Record<string, Value>;
  takes?: Record<string, string>;
  gives?: Record<string, string>;
}

interface FixReport {
  title: string;
  edits: (Region & { text: string })[];
}

interface FindingReport extends Region {
  /** Codes may be added. */
  code: string;
  severity: 'error' | 'warning';
  message: string;
  process?: string;
  related: (Region & { message: string })[];
  initial?: Record<string, Value>;
  trace?: TraceStep[];
  fixes: FixReport[];
}

interface ProcessReport {
  name: string;
  verdict: Verdict;
  milliseconds: number;
}

interface FileReport {
  path: string;
  verdict: Verdict;
  processes: ProcessReport[];
  findings: FindingReport[];
}

type Limit = 'timeout' | 'maxMemory' | 'maxFileSize' | 'maxNesting' | 'maxImportDepth';
type CheckOptions = Partial<
  Record<Limit, number> & Record<'text' | 'process' | 'encoding', string> & { fixes: boolean }
>;

type Fits<Wanted, Given extends Wanted> = Given;

/** With `Required`, since a type that has lost an optional field would still fit. */
export type Promised = [
  Fits<(path: string, options?: CheckOptions) => Promise<FileReport>, typeof wfn.check>,
  Fits<Required<CheckOptions>, Required<wfn.CheckOptions>>,
  Fits<Required<FindingReport>, Required<wfn.FindingReport>>,
  Fits<Required<TraceStep>, Required<wfn.TraceStep>>,
  Fits<FileReport, wfn.FileReport>,
  Fits<ProcessReport, wfn.ProcessReport>,
  Fits<FixReport, wfn.FixReport>,
  Fits<Region, wfn.Region>,
  Fits<Value, wfn.ReportedValue>,
  Fits<wfn.Verdict, Verdict>,
  Fits<wfn.Code, 'deadlock'>,
];
