import { readFileSync } from 'node:fs';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import { resolveCalls } from '../../../../language/net/calls.js';
import { DEFAULT_INPUT_LIMITS } from '../../../../language/net/limits.js';
import { Budget } from '../../../../server/analysis/budget.js';
import type { View, ViewFormat } from '../../../../server/views/view.js';

export const caseText = (name: string) => readFileSync(`test/cases/${name}.wfn`, 'utf8');

export async function modelOf(text: string) {
  const files = { resolve: (_, path) => path, read: () => Promise.reject(new Error('no files')) };
  const { model } = await readWfn({ path: 'test.wfn', text, files, limits: DEFAULT_INPUT_LIMITS });
  if (model.nets.some(({ invalid }) => invalid)) throw new Error(`Invalid text: ${text}`);
  return resolveCalls(model);
}

export const netOf = async (text: string) => (await modelOf(text)).nets[0];

/** What a view shows of the first process of a text. */
export async function shown(view: View, text: string, format: ViewFormat = 'text', budget = new Budget()) {
  const model = await modelOf(text);
  const { output, status, notes = [] } = await view({ model, net: model.nets[0], chosen: false, format, budget });
  return { text: [...output].join(''), status, notes };
}
