import { callsOf } from '../../../language/net/calls.js';
import { domainsOf } from '../../../language/net/firing/domains.js';
import type { Net } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { translate, type Translation } from '../../analysis/csp/translate/translate.js';
import { notAWorkflowNet } from '../../findings/errors/not-a-workflow-net.js';
import { asCalled } from '../../findings/errors/unsound-subprocess.js';
import { say, sayName } from '../../findings/wording.js';
import { CannotShow, type ViewRequest } from '../view.js';

/** Translates the process with those that it calls, or says why no script of finite types would mean the same. */
export function translator(request: ViewRequest): ((room: number) => Translation) | string {
  const nets = withCallees(request);
  for (const net of nets) {
    const { inexact } = domainsOf(net);
    if (!inexact) continue;
    return (
      `${say(net)} has no exact form over finite types: in ${sayName(inexact.transition)}, no few values can stand for ` +
      `all in ${printExpr(inexact.expr)}. Giving its data a small range, as in int 0..100, lets every value be listed.`
    );
  }
  return (room) => translate(nets, request.model, request.budget, room);
}

/** The process, and each process that it calls however indirectly, once for each `requires` of a call. */
function withCallees({ model, net }: ViewRequest): Net[] {
  const nets = new Map([['', net]]);
  for (const caller of nets.values()) {
    for (const call of callsOf(caller)) {
      const callee = model.nets.find(({ id }) => id === call.calls);
      if (!callee || callee.invalid || notAWorkflowNet(callee).length > 0) {
        throw new CannotShow(
          `${say(caller)} calls ${sayName(call.calls ?? '')}, which has errors that must be mended first.`,
        );
      }
      const key = JSON.stringify([callee.id, call.requires.length > 0 && [caller.id, call.requires]]);
      if (!nets.has(key)) nets.set(key, asCalled({ caller, call, callee }));
    }
  }
  return [...nets.values()];
}
