import type { Net } from '../../../language/net/net.js';
import type { Step } from '../../../language/net/run.js';
import { sayValues } from '../../../server/findings/wording.js';
import { titleIn } from '../../../server/picture/net-diagram.js';

/** The transition, and the choices made in it. */
export function sayStep(net: Net, { transition, actor, writes = [] }: Step): [title: string, details: string] {
  const details = [
    ...(actor === undefined ? [] : [`by ${actor}`]),
    ...(writes.length > 0 ? [sayValues(net, writes)] : []),
  ];
  return [titleIn(net, transition), details.join(', ')];
}
