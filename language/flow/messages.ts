import { closure, Lists } from '../net/collections.js';
import type { Report } from '../formats/report.js';
import { capitalised } from '../net/words.js';
import { approximate, isThrowing, type FlowNode, type MessageFlow, type Pool } from './model.js';
import type { Structure } from './structure.js';

const canSend = (node: FlowNode): boolean => node.kind === 'activity' || isThrowing(node);
const canReceive = (node: FlowNode): boolean => node.kind !== 'gateway' && !isThrowing(node);

/** A message flow with both ends inside the diagram. */
export interface Delivery extends MessageFlow {
  readonly source: FlowNode;
  readonly target: FlowNode;
}

/** Who waits for whose messages, and which pools they start. */
export class Messages {
  readonly sent = new Lists<FlowNode, Delivery>();
  /** By receiver. A node that can also get its message from outside never has to wait, and has none. */
  readonly awaited = new Lists<FlowNode, Delivery>();
  /** The pools that may be started more than once in a case. */
  readonly restarted: ReadonlySet<Pool>;

  constructor(
    flows: readonly MessageFlow[],
    private readonly structure: Structure,
    report: Report,
  ) {
    const deliveries: Delivery[] = [];
    const fromOutside = new Set<FlowNode>();
    for (const { id, source, target, span } of flows) {
      if (!target || !structure.has(target)) continue;
      if (!source || !structure.has(source)) fromOutside.add(target);
      else if (canSend(source) && canReceive(target)) deliveries.push({ id, source, target, span });
      else {
        const why = canSend(source)
          ? `${structure.say(target)} cannot receive`
          : `${structure.say(source)} cannot send`;
        report.add('approximated-import', `${capitalised(why)} a message, so this message flow is left out.`, span);
        fromOutside.add(target);
      }
    }
    for (const delivery of deliveries) {
      const { source, target, span } = delivery;
      if (fromOutside.has(target)) {
        const clause = `${structure.say(target)} can also get its message from outside, and is taken never to wait in vain`;
        approximate(target, clause, span);
      } else if (!this.sent.of(source).some((known) => known.target === target)) {
        this.sent.add(source, delivery);
        this.awaited.add(target, delivery);
      }
    }
    this.restarted = this.findRestarted();
  }

  waits(node: FlowNode): boolean {
    return this.awaited.of(node).length > 0;
  }

  /** Whether a node can run more than once in a case. */
  repeats(node: FlowNode): boolean {
    return this.structure.recurs(node) || this.restarted.has(this.structure.poolOf(node));
  }

  startsByItself(pool: Pool): boolean {
    const starts = this.structure.startsOf(pool);
    return starts.length === 0 || starts.some((start) => !this.waits(start));
  }

  private findRestarted(): Set<Pool> {
    const { structure } = this;
    const started = new Lists<Pool, Pool>();
    const directly = structure.pools.filter((pool) => {
      const senders = structure.startsOf(pool).flatMap((start) => this.awaited.of(start).map(({ source }) => source));
      for (const sender of senders) started.add(structure.poolOf(sender), pool);
      return (
        senders.length + Number(this.startsByItself(pool)) > 1 || senders.some((sender) => structure.recurs(sender))
      );
    });
    return closure(directly, (pool) => started.of(pool));
  }
}
