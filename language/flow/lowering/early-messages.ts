// In the net a message waits until it is taken. Most engines deliver it only to what waits for it already.
import { closure } from '../../net/collections.js';
import { engineOf, hasEngine } from '../engines.js';
import { approximate, withInnerNodes, type FlowNode } from '../model.js';
import type { Structure } from '../structure.js';
import type { Lowering } from './lowering.js';

/** Adds a step that fails where a message is there while its receiver's thread is still held up before it. */
export function detectEarlyMessages(lowering: Lowering): void {
  const { structure, messages } = lowering;
  for (const receiver of structure.nodes) {
    if (!messages.waits(receiver) || (receiver.kind !== 'catch' && !receiver.receivesFirst)) continue;
    const { title, earlyMessage } = engineOf(structure.poolOf(receiver));
    if (earlyMessage === 'kept') continue;
    const senders = messages.awaited.of(receiver).map(({ source }) => source);
    // When a party without an engine sends, the drawing says too little about the timing.
    const areDeployed = senders.every((sender) => hasEngine(structure.poolOf(sender)));
    if (earlyMessage === 'not delivered' && areDeployed && structure.onlyWaits(receiver)) {
      for (const delay of delaysBefore(receiver, structure, () => false)) addFailure(lowering, receiver, delay, title);
    } else if (delaysBefore(receiver, structure, (node) => messages.sent.of(node).length > 0).length > 0) {
      const clause = `a message that comes before ${structure.say(receiver)} waits is taken to be kept, though in ${title} it is ${earlyMessage.replace('kept', 'kept only')}`;
      approximate(receiver, clause);
    }
  }
}

/** The nodes on the way to a receiver at which a thread can stay for long. The engine passes the others at once. */
function delaysBefore(receiver: FlowNode, structure: Structure, isFirst: (node: FlowNode) => boolean): FlowNode[] {
  const earlier = closure(
    structure.withAncestors(receiver).flatMap((node) => structure.predecessors(node)),
    (node) => (isFirst(node) ? [] : structure.predecessors(node)),
  );
  const waitsLong = (node: FlowNode): boolean =>
    (node.waitsLong === true || (node.kind === 'catch' && node.trigger?.kind !== 'link')) &&
    !structure.predecessors(node).some(({ split }) => split === 'event');
  return [...earlier].flatMap(withInnerNodes).filter((node) => node !== receiver && !isFirst(node) && waitsLong(node));
}

function addFailure(lowering: Lowering, receiver: FlowNode, delay: FlowNode, engine: string): void {
  const { structure, waits } = lowering;
  const what = receiver.trigger?.kind === 'signal' ? 'signal' : 'message';
  const problem = `The ${what} for ${structure.say(receiver)} can be sent while the case is still at ${structure.say(delay)}`;
  const message = `${problem}. ${engine} keeps no ${what}, so it is not delivered. Wait for it in a parallel branch.`;
  for (const place of waits.of(delay)) {
    const transition = lowering.routingTransition(receiver, 'routing', `early ${what} for %`);
    const arcs = [{ place }, ...lowering.messageInput(receiver)];
    transition.in.push(...arcs);
    transition.out.push(...arcs);
    // A thread whose own message has come is as good as past its delay.
    transition.unless = [...waits.of(receiver), ...lowering.messageInput(delay).map((arc) => arc.place)];
    transition.optional = true;
    transition.failure = { code: 'lost-message', message };
  }
}
