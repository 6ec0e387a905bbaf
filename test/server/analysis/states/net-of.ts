import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import { inputOf } from '../../../support/check.js';

export async function netOf(text: string) {
  const { model, problems } = await readWfn(inputOf(text));
  expect(model.nets[0]?.invalid, problems[0]?.message).toBeUndefined();
  return model.nets[0];
}

export const caseNet = (name: string) => netOf(readFileSync(`test/cases/${name}.wfn`, 'utf8'));

export const times = (count: number, make: (index: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
