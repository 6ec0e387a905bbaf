import { callsOf, type CallGraph } from '../../../language/net/calls.js';
import type { Net } from '../../../language/net/net.js';
import { atCall } from '../cause.js';
import type { Finding } from '../finding.js';
import { say, sayTransition, sentence } from '../wording.js';

/** One error for each call that leads back to the process that makes it. */
export function recursiveCalls(net: Net, calls: CallGraph): Finding[] {
  if (!calls.isRecursive(net.id)) return [];
  const callers = calls.callersOf(net.id);
  return callsOf(net).flatMap((call): Finding[] => {
    const callee = calls.net(call.calls ?? '');
    if (!callers.has(callee.id)) return [];
    const way = callee === net ? `${say(net)}, which it is part of` : `${say(callee)}, which leads back to ${say(net)}`;
    const message = `${sayTransition(call)} calls ${way}. A process cannot call itself: write a loop instead.`;
    return [{ code: 'recursive-subprocess', message: sentence(message), anchor: atCall(call) }];
  });
}
