import { writeWfn } from '../../language/formats/wfn/write.js';
import { CallGraph } from '../../language/net/calls.js';
import { say } from '../findings/wording.js';
import type { View } from './view.js';

/** The file's processes, or the chosen one, with all that they call, as one `.wfn` text. */
export const wfnView: View = ({ model, net, chosen }) => {
  const calls = new CallGraph(model);
  const wanted = new Set(chosen ? [net.id, ...calls.calleesOf(net.id)] : model.nets.map(({ id }) => id));
  const isBroken = (id: string): boolean => [id, ...calls.calleesOf(id)].some((part) => calls.net(part).invalid);
  const nets = model.nets.filter(({ id }) => wanted.has(id));
  const leftOut = nets.filter(({ id }) => isBroken(id));
  return {
    output: [writeWfn({ nets: nets.filter((kept) => !leftOut.includes(kept)) })],
    status: leftOut.length > 0 ? 'failed' : 'ok',
    notes: leftOut.map((broken) => `${say(broken)} is left out, because it or a process that it calls has errors.`),
  };
};
