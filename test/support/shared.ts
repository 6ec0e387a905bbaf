import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';

/** The folder of cases and public files that lies beside the checkout. */
export const SHARED = resolve(process.env.WFN_SHARED || '../shared');
export const CORPUS = join(SHARED, 'corpus');
export const DEPLOYED = join(SHARED, 'deployed');
export const hasCorpus = existsSync(CORPUS);
if (process.env.WFN_SHARED && !hasCorpus) throw new Error(`WFN_SHARED is set, but there is no ${CORPUS}`);

/** The rows of a tab-separated file, keyed by its header. */
export function readTable(path: string): Record<string, string>[] {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index]])));
}

/** The rows of the corpus's expected.tsv under a folder, each with its full `path`. None without a corpus. */
export function expectedIn(folder: string): Record<string, string>[] {
  return (hasCorpus ? readTable(join(CORPUS, 'expected.tsv')) : [])
    .filter(({ file }) => file.startsWith(`${folder}/`))
    .map((row) => ({ ...row, path: join(CORPUS, row.file) }));
}

/** The files under a folder of the corpus, as paths from its root. None without a corpus. */
export function corpusFiles(folder: string, pattern: RegExp): string[] {
  const paths = hasCorpus ? filesIn(join(CORPUS, folder), pattern) : [];
  return paths.map((path) => relative(CORPUS, path).replaceAll(sep, '/'));
}

export function filesIn(folder: string, pattern = /./): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}
