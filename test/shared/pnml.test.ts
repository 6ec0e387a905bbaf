import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { decode } from '../../language/formats/decode.js';
import { readSource } from '../../language/formats/read.js';
import { replay } from '../../language/net/firing/case.js';
import { Budget } from '../../server/analysis/budget.js';
import { exploreSymbolically } from '../../server/analysis/symbolic/explore.js';
import { inputOf, reported } from '../support/check.js';
import { isWorkflowNet } from '../support/nets.js';
import { CORPUS, expectedIn, filesIn, hasCorpus } from '../support/shared.js';
import { viewed } from '../support/views.js';

const textOf = (path: string) => decode(readFileSync(path)).text;
const sourceOf = (text: string) => readSource(inputOf(text, {}, 'main.pnml'));
const verdictOf = async (text: string, name: string) => (await reported(text, {}, name)).verdict;

describe.runIf(hasCorpus).each(['pnml/woped', 'pnml/prom', 'pnml/pm4py', 'dpn'])('%s', (folder) => {
  it.each(expectedIn(folder))('$file is $verdict, also as .wfn and written again as PNML', async (row) => {
    const text = textOf(row.path);
    const { model } = await sourceOf(text);
    const { verdict, findings } = await reported(text, {}, 'main.pnml');
    expect(verdict).toEqual(row.verdict === '-' ? expect.stringMatching(/^(sound|unsound|invalid)$/) : row.verdict);
    // Invalid only for the shape of the net, and then by the plain definition too.
    expect(model.nets.every(isWorkflowNet)).toBe(verdict !== 'invalid');
    if (verdict === 'invalid') expect(findings[0].code).toBe('not-a-workflow-net');
    for (const format of ['wfn', 'pnml'] as const) {
      const { text } = await viewed(format, model);
      expect(await verdictOf(text, `main.${format}`), format).toBe(verdict);
    }
  });
});

it.each(expectedIn('dpn'))('$file has the same verdict by the symbolic search alone', async ({ path }) => {
  const [net] = (await sourceOf(textOf(path))).model.nets;
  const outcome = exploreSymbolically(net, new Budget({ seconds: 250, megabytes: 1024 }));
  expect(outcome.kind).not.toBe('unknown');
  if (outcome.kind === 'fault') replay(net, outcome.fault.run);
  if (isWorkflowNet(net))
    expect(outcome.kind === 'sound' ? 'sound' : 'unsound').toBe(await verdictOf(textOf(path), 'main.pnml'));
});

it.runIf(hasCorpus).each(['mcc', 'tapaal'])(
  'reads each general net of pnml/%s with its own marking and all its arcs',
  async (folder) => {
    for (const path of filesIn(join(CORPUS, 'pnml', folder), /\.pnml$/)) {
      const text = textOf(path);
      const { model, problems } = await sourceOf(text);
      const [{ places, transitions }] = model.nets;
      const marking = [...text.matchAll(/<initialMarking>[^]*?<text>\s*(\d+)/g)].map(([, count]) => Number(count));
      const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
      expect(problems, path).toEqual([]);
      expect(sum(places.map(({ kind, bag }) => (kind === 'end' ? 0 : (bag[0]?.count ?? 0)))), path).toBe(sum(marking));
      expect(sum(transitions.map((t) => t.unless.length)), path).toBe(text.split('type="inhibitor"').length - 1);
      expect(sum(transitions.map((t) => t.in.length + t.out.length + t.unless.length)), path).toBe(
        text.split('<arc ').length - 1,
      );
    }
  },
);
