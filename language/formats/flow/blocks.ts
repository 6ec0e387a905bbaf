import { closure } from './lists.js';
import type { Flow, FlowNode } from './model.js';
import { cancels, type Structure } from './structure.js';

/** Inclusive splits whose branches stay apart until all meet in one inclusive join, which nothing else leads into. */
export class Blocks {
  /** For the first flow of each branch, its last. A branch that is not taken puts its token straight there. */
  readonly lastFlows = new Map<Flow, Flow>();
  /** These get a token on every flow, so they are parallel joins. */
  readonly joins = new Set<FlowNode>();

  constructor(private readonly structure: Structure) {
    const joins = structure.nodes.filter((node) => node.join === 'inclusive' && structure.incoming.of(node).length > 1);
    for (const join of joins) this.match(join);
  }

  private match(join: FlowNode): void {
    const { structure } = this;
    const lasts = structure.incoming.of(join);
    const firsts = lasts.map((last) => this.firstFlowBefore(last));
    const split = firsts[0]?.source;
    if (!split || split === join || !structure.forks(split)) return;
    if (structure.outgoing.of(split).length !== lasts.length || firsts.some((first) => first?.source !== split)) return;
    this.joins.add(join);
    firsts.forEach((first, index) => first && this.lastFlows.set(first, lasts[index]));
  }

  /** The one flow into the largest part that has no way out but `last`, if it has just one. */
  private firstFlowBefore(last: Flow): Flow | undefined {
    const { structure } = this;
    const inside = new Set<FlowNode>();
    let first = last;
    // Grow backwards, one piece with a single entry and a single exit at a time.
    for (;;) {
      const piece = this.pieceBefore(first, last.target);
      if (!piece || piece.some((node) => inside.has(node))) return first;
      for (const node of piece) inside.add(node);
      const members = new Set(piece);
      [first] = piece.flatMap((node) => structure.incoming.of(node)).filter(({ source }) => !members.has(source));
    }
  }

  /** The fewest nodes that `exit` alone leads out of and one flow alone leads into. */
  private pieceBefore(exit: Flow, join: FlowNode): FlowNode[] | undefined {
    const { structure } = this;
    const onward = (node: FlowNode): FlowNode[] =>
      node === join ? [] : structure.successors(node).filter((next) => node !== exit.source || next !== exit.target);
    const piece = new Set<FlowNode>();
    const entries = new Set<Flow>();
    let adding = [exit.source];
    do {
      for (const node of closure(adding, (at) => [...onward(at), at.host ?? at].filter((next) => !piece.has(next)))) {
        const flows = structure.outgoing.of(node);
        const dropsThread =
          flows.length === 0 || (node.split === 'parallel' && flows.every(({ condition }) => condition));
        if (node === join || node === exit.target || structure.runsBeside(node)) return undefined;
        if ((dropsThread && !cancels(node)) || structure.predecessors(node).length === 0) return undefined;
        piece.add(node);
        for (const flow of structure.incoming.of(node)) entries.add(flow);
      }
      for (const flow of entries) if (piece.has(flow.source)) entries.delete(flow);
      adding = [...entries].map(({ source }) => source);
    } while (entries.size > 1);
    const twice = structure.outgoing.of(exit.source).some((flow) => flow !== exit && flow.target === exit.target);
    return entries.size === 1 && !twice ? [...piece] : undefined;
  }
}
