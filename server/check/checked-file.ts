import { readSource } from '../../language/formats/read.js';
import type { Input, Source } from '../../language/formats/source.js';
import { verdictOf } from '../../language/net/codes.js';
import type { Net } from '../../language/net/net.js';
import { isSubjectOfFile } from '../../language/net/rule.js';
import { Checker, type CheckOptions, type ProcessResult } from './checker.js';
import { locateFindings, type Located } from './locate.js';

export interface FileOptions extends Omit<CheckOptions, 'only'> {
  /** Check only the process of this name. */
  readonly process?: string;
}

/** A text, and what was found in it. */
export interface CheckedFile {
  readonly input: Input;
  readonly options: FileOptions;
  readonly source: Source;
  /** It has this text's results until it checks another. */
  readonly checker: Checker;
  readonly results: readonly ProcessResult[];
  readonly findings: readonly Located[];
}

/** The file's own processes, or those of them that have this name, id or label. */
export function processesOf(source: Source, name?: string): Net[] {
  return calledSo(
    source.model.nets.filter(({ imported }) => !imported),
    name,
  );
}

/** Those, and the imported ones that the file has rules for. */
export function subjectsOf(source: Source, name?: string): Net[] {
  return calledSo(source.model.nets.filter(isSubjectOfFile), name);
}

function calledSo(own: Net[], name: string | undefined): Net[] {
  if (name === undefined) return own;
  const wanted = name.normalize();
  const named = own.filter((net) => net.name === wanted || net.id === wanted);
  return named.length > 0 ? named : own.filter(({ label }) => label?.normalize() === wanted);
}

/** Whether a name matches no process of a file. One that could not be read has its own errors instead. */
export function lacksProcess(source: Source, name: string): boolean {
  const isUnreadable = source.model.nets.length === 0 && verdictOf(source.problems) === 'invalid';
  return !isUnreadable && subjectsOf(source, name).length === 0;
}

export function checkSource(input: Input, source: Source, options: FileOptions, checker = new Checker()): CheckedFile {
  const only = subjectsOf(source, options.process).map(({ id }) => id);
  const results = checker.check(source.model, { ...options, only, isText: source.format === 'wfn' });
  const isWanted = ({ process }: Located): boolean =>
    options.process === undefined || process === undefined || only.includes(process);
  return { input, options, source, checker, results, findings: locateFindings(source, results).filter(isWanted) };
}

/** Giving the checker of an earlier version of the text makes the check incremental. */
export async function checkText(input: Input, options: FileOptions, checker?: Checker): Promise<CheckedFile> {
  return checkSource(input, await readSource(input), options, checker);
}
