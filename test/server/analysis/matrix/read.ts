import { readWfn } from '../../../../language/formats/wfn/read.js';
import { resolveCalls } from '../../../../language/net/calls.js';
import { Budget } from '../../../../server/analysis/budget.js';
import type { View, ViewFormat } from '../../../../server/views/view.js';
import { inputOf } from '../../../support/check.js';

export async function modelOf(text: string) {
  const { model } = await readWfn(inputOf(text));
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
