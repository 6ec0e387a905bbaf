import { expect } from 'vitest';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import { inputOf } from '../../../support/check.js';
import { caseText } from '../../../support/texts.js';

export async function netOf(text: string) {
  const { model, problems } = await readWfn(inputOf(text));
  expect(model.nets[0]?.invalid, problems[0]?.message).toBeUndefined();
  return model.nets[0];
}

export const caseNet = (name: string) => netOf(caseText(name));
