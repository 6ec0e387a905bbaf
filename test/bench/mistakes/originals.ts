// The sound texts in which slips are planted.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isWork, stepsIn } from '../../../language/flow/workflow/model.js';
import { writeWfn } from '../../../language/formats/wfn/write.js';
import { verdictOf } from '../../../language/net/codes.js';
import type { CheckedFile } from '../../../server/check/checked-file.js';
import { checked } from '../../support/check.js';
import { FEATURES, soundNet } from '../../support/generate.js';
import { Random } from '../../support/random.js';
import { randomWorkflows, textOf } from '../../support/workflow-generator.js';

export const GROUPS = ['realistic processes', 'realistic workflows', 'generated processes', 'generated workflows'];

const GIVEN = ['correct-order-to-cash', 'correct-procurement'].map((name) => `test/faults/fixes/${name}.wfn`);
const GENERATED = 6;

export interface Original {
  name: string;
  file: CheckedFile;
}

const filesIn = (folder: string) =>
  readdirSync(folder).flatMap((name) => (name.endsWith('.wfn') ? join(folder, name) : []));

/** Each file has one process or workflow. */
async function realistic(areWorkflows: boolean, folder?: string): Promise<Original[]> {
  const originals: Original[] = [];
  for (const name of folder ? filesIn(folder) : [...GIVEN, ...filesIn('test/faults/originals')]) {
    const file = await checked(readFileSync(name, 'utf8'));
    if (verdictOf(file.findings) !== 'sound') throw new Error(`${name} is not sound.`);
    if (Boolean(file.source.model.nets[0].workflow) === areWorkflows) originals.push({ name, file });
  }
  return originals;
}

function generatedProcess(seed: number): string {
  const random = new Random(seed);
  const features = FEATURES.filter(() => random.chance(0.7));
  return writeWfn({ nets: [soundNet(seed, random.between(15, 30), features)] });
}

function generatedWorkflow(seed: number): string | undefined {
  const file = randomWorkflows(seed, 20);
  const tasks = stepsIn(file.workflows.Main.steps).filter(isWork).length;
  return tasks >= 15 && tasks <= 30 ? textOf(file) : undefined;
}

async function generated(make: (seed: number) => string | undefined, firstSeed: number): Promise<Original[]> {
  const originals: Original[] = [];
  for (let seed = firstSeed; originals.length < GENERATED; seed++) {
    const text = make(seed);
    const file = text === undefined ? undefined : await checked(text);
    if (file && verdictOf(file.findings) === 'sound') originals.push({ name: `seed ${seed}`, file });
  }
  return originals;
}

export function originalsOf(group: string, seed: number, folder?: string): Promise<Original[]> {
  const areWorkflows = group.endsWith('workflows');
  if (group.startsWith('realistic')) return realistic(areWorkflows, folder);
  return generated(areWorkflows ? generatedWorkflow : generatedProcess, seed * 1000);
}
