import { writeWfn } from '../../language/formats/wfn/write.js';
import { convertible } from './convertible.js';
import type { View } from './view.js';

export const wfnView: View = (request) => {
  const { model, status, notes } = convertible(request);
  return { output: [writeWfn(model)], status, notes };
};
