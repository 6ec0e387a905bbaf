// Known errors, which do not fail a run. They go by file, code and element or name, so that moving lines changes nothing.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { originAt, type Anchor } from '../../language/net/anchor.js';
import { listsBy } from '../../language/net/collections.js';
import { sayElement } from '../../language/net/origin.js';
import { FORMAT_VERSION, JsonValue } from '../check/configuration/json-file.js';
import { severityOf, type Located } from '../check/locate.js';
import type { Findings } from '../check/report.js';
import { printJson } from '../views/json.js';
import { ignoringErrors } from './files.js';

const LONGEST_NAME = 80;

interface Entry {
  /** From the baseline's folder, with `/`. */
  readonly file: string;
  readonly code: string;
  readonly element?: string;
  /** Where the format has no ids. */
  readonly name?: string;
  readonly count: number;
}

const keyOf = ({ file, code, element = '', name = '' }: Entry): string => [file, code, element, name].join('\0');
const total = (entries: readonly Entry[]): number => entries.reduce((sum, { count }) => sum + count, 0);

/** One entry for each key, in an order that no locale changes. */
function merged(entries: readonly Entry[]): Entry[] {
  return listsBy(entries, keyOf)
    .entries()
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, same]) => ({ ...same[0], count: total(same) }));
}

/** Throws a JsonFileError for whatever is wrong with the text. */
export function parseBaseline(path: string, text: string): Entry[] {
  const { errors } = JsonValue.parse(path, text).versioned(['errors']);
  const entries = (errors?.items() ?? []).map((item): Entry => {
    const { file, code, element, name, count } = item.members(['file', 'code', 'element', 'name', 'count']);
    if (!file || !code) return item.refuse('An entry needs "file" and "code".');
    return {
      file: file.text().normalize(),
      code: code.text(),
      ...(element && { element: element.text() }),
      ...(name && { name: name.text() }),
      count: count?.count() ?? 1,
    };
  });
  return merged(entries);
}

/** So that a folder has one name, by whichever link it is reached. */
function realFolderOf(path: string): string {
  return ignoringErrors(() => realpathSync.native(dirname(path))) ?? resolve(dirname(path));
}

function nameAt(anchor: Anchor): string | undefined {
  if ('transition' in anchor) return anchor.transition;
  return 'place' in anchor ? anchor.place : 'name' in anchor ? anchor.name : undefined;
}

/** What a finding is about, without its position. */
export function subjectOf(
  { input, source }: Findings,
  { span, process, finding }: Located,
): Pick<Entry, 'element' | 'name'> {
  const element = source.elementAt?.(span);
  if (element !== undefined) return { element };
  const net = source.model.nets.find(({ id }) => id === process);
  const origin = net && finding && originAt(net, finding.anchor);
  const written = input.text.slice(span.start, span.end).replace(/\s+/g, ' ').slice(0, LONGEST_NAME).toWellFormed();
  const isNamed = finding !== undefined && finding.anchor.kind !== 'rule';
  const part = origin ? sayElement(origin.element) : isNamed ? nameAt(finding.anchor) : written;
  return { name: [net?.name, part].filter(Boolean).join(': ') };
}

export class Baseline {
  /** How many known errors the files so far no longer have. */
  mended = 0;
  private readonly folder: string;
  private readonly byFile: Map<string, readonly Entry[]>;

  constructor(path: string, entries: readonly Entry[]) {
    this.folder = realFolderOf(path);
    this.byFile = new Map(listsBy(entries, ({ file }) => file).entries());
  }

  get count(): number {
    return total([...this.byFile.values()].flat());
  }

  /** The findings, with the known errors marked. Of more errors of one kind than are known, the last are new. */
  mark(file: Findings): Located[] {
    const name = this.nameOf(file);
    const left = new Map(this.byFile.get(name)?.map((entry) => [keyOf(entry), entry.count]));
    const marked = file.findings.map((located): Located => {
      if (severityOf(located) !== 'error') return located;
      const key = keysOf(name, file, located).find((each) => left.get(each));
      if (key === undefined) return located;
      left.set(key, (left.get(key) ?? 0) - 1);
      return { ...located, baselined: true };
    });
    if (isDecided(file)) for (const count of left.values()) this.mended += count;
    return marked;
  }

  /**
   * Makes a file's errors the known ones. While a verdict is unknown, or a process was left out, the earlier ones may
   * still be there, and stay.
   */
  accept(file: Findings, hasAllProcesses: boolean): void {
    const name = this.nameOf(file);
    const errors = file.findings.filter((located) => severityOf(located) === 'error');
    const found = merged(errors.map((located) => entryOf(name, file, located)));
    const keys = new Set(found.map(keyOf));
    const kept =
      hasAllProcesses && isDecided(file)
        ? []
        : (this.byFile.get(name) ?? []).filter((entry) => !keys.has(keyOf(entry)));
    this.byFile.set(name, [...found, ...kept]);
  }

  dropDeletedFiles(): void {
    for (const name of this.byFile.keys()) {
      const spellings = [name, name.normalize('NFD')];
      if (!spellings.some((spelling) => existsSync(resolve(this.folder, spelling)))) this.byFile.delete(name);
    }
  }

  print(): string {
    return `${printJson({ version: FORMAT_VERSION, errors: merged([...this.byFile.values()].flat()) }, 2)}\n`;
  }

  private nameOf({ input: { path } }: Findings): string {
    return relative(this.folder, join(realFolderOf(path), basename(path)))
      .split(sep)
      .join('/')
      .normalize();
  }
}

function entryOf(name: string, file: Findings, located: Located): Entry {
  return { file: name, code: located.code, ...subjectOf(file, located), count: 1 };
}

/** The keys that an error may be known by. An entry for a rule that names only the process stands for any of its rules. */
function keysOf(name: string, file: Findings, located: Located): string[] {
  const entry = entryOf(name, file, located);
  if (located.finding?.anchor.kind !== 'rule') return [keyOf(entry)];
  const net = file.source.model.nets.find(({ id }) => id === located.process);
  return [entry, { ...entry, name: net?.name }].map(keyOf);
}

function isDecided({ findings }: Findings): boolean {
  return findings.every(({ code }) => code !== 'undecided');
}
