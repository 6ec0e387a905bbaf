// Renew the tables with `npm run test:shared -- pinned --update`, and read their diff.
import { existsSync, readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { describe, expect, test } from 'vitest';
import { graphOf } from '../../language/net/graph.js';
import { sayOrigin } from '../../language/net/origin.js';
import { checkSource } from '../../server/check/checked-file.js';
import { openFile } from '../../server/check/disk.js';
import { reportOf } from '../../server/check/report.js';
import { Workspace } from '../../server/check/workspace.js';
import { CORPUS, DEPLOYED, filesIn, hasCorpus, readTable } from '../support/shared.js';

/** `deadlock*2 unset-data`. */
function tally(findings: readonly { code: string }[]): string {
  const counts = new Map<string, number>();
  for (const code of findings.map(({ code }) => code).sort()) counts.set(code, (counts.get(code) ?? 0) + 1);
  return [...counts].map(([code, count]) => (count > 1 ? `${code}*${count}` : code)).join(' ') || '-';
}

/** What is in quotes is the author's. */
const speaksOfNets = (text: string) => /\b(places?|arcs?|tokens?)\b/i.test(text.replace(/"(\\.|[^"\\])*"/g, ''));

/** `given` are the folders that are checked as a whole. */
async function checkAll(root: string, paths: readonly string[], given: readonly string[] = []) {
  const workspace = new Workspace({ timeout: 250 }, given);
  const rows = [];
  for (const path of paths) {
    const { input, source } = await openFile(path, workspace.readOptionsOf(path));
    const checked = checkSource(input, source, { limits: workspace.settingsOf(path).search });
    const { verdict, findings } = await reportOf(checked, false);
    const steps = checked.findings.flatMap(({ process, run }) => {
      const net = source.model.nets.find(({ id }) => id === process);
      return net && run
        ? run.steps.flatMap((step) => sayOrigin(graphOf(net).transition(step.transition).origin) ?? [])
        : [];
    });
    const messages = findings.flatMap((finding) => [finding, ...finding.related]).map(({ message }) => message);
    const file = relative(root, path).replaceAll(sep, '/');
    rows.push({ file, verdict, codes: tally(findings), ofNets: [...messages, ...steps].filter(speaksOfNets) });
  }
  return rows;
}

type Rows = Awaited<ReturnType<typeof checkAll>>;

const tableOf = (rows: Rows) =>
  ['file\tverdict\tcodes\n', ...rows.map(({ file, verdict, codes }) => `${file}\t${verdict}\t${codes}\n`)].join('');

/** Checks once, for all tests that ask. */
function once(check: () => Promise<Rows>) {
  let rows: Promise<Rows> | undefined;
  return () => (rows ??= check());
}

describe.runIf(hasCorpus)('the BPMN and XPDL corpus', () => {
  const rows = once(() =>
    checkAll(CORPUS, [...filesIn(join(CORPUS, 'bpmn'), /\.bpmn$/), ...filesIn(join(CORPUS, 'xpdl'), /\.(xpdl|xml)$/)]),
  );

  test('has the verdicts and the codes in pinned.tsv', async () => {
    await expect(tableOf(await rows())).toMatchFileSnapshot('pinned.tsv');
  });

  test('is told of no place, arc or token', async () => {
    expect((await rows()).flatMap(({ ofNets }) => ofNets)).toEqual([]);
  });
});

describe.runIf(existsSync(DEPLOYED))('the deployed projects', () => {
  const rows = once(async () => {
    const all: Rows = [];
    for (const entry of readdirSync(DEPLOYED, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
      const project = join(DEPLOYED, entry.name);
      all.push(...(await checkAll(DEPLOYED, filesIn(project, /\.(bpmn2?|bpmn20\.xml)$/), [project])));
    }
    return all;
  });

  test('have the verdicts and the codes in pinned-deployed.tsv', async () => {
    await expect(tableOf(await rows())).toMatchFileSnapshot('pinned-deployed.tsv');
  });

  test('are told of no place, arc or token', async () => {
    expect((await rows()).flatMap(({ ofNets }) => ofNets)).toEqual([]);
  });

  test('are all decided, and keep the faults that were read as true', async () => {
    const results = new Map((await rows()).map((row) => [row.file, row]));
    expect([...results.values()].filter(({ verdict }) => verdict === 'unknown')).toEqual([]);
    const faulty = readTable(join(DEPLOYED, 'readings.tsv')).filter(
      (row) => row.reading === 'true' && !Object.values(row).includes('sound'),
    );
    const lost = faulty
      .map(({ file }) => results.get(file)!)
      .filter(({ verdict, codes }) => verdict === 'sound' && !codes.includes('unconnected'));
    expect(faulty.length).toBeGreaterThan(0);
    expect(lost).toEqual([]);
  });
});
