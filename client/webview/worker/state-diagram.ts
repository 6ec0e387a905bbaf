import { ONE_TOKEN, sameBag } from '../../../language/net/bag.js';
import { typesOf } from '../../../language/net/firing/types.js';
import type { Net } from '../../../language/net/net.js';
import { printBag, printValue } from '../../../language/net/notation.js';
import type { Run } from '../../../language/net/run.js';
import type { GraphState } from '../../../server/analysis/states/graph.js';
import { nodeMarks, type Mark } from '../../../server/picture/marks.js';
import { boxFigure, titleIn } from '../../../server/picture/net-diagram.js';
import type { Diagram } from '../../../server/picture/picture.js';
import { blockOf, printable, wrap } from '../../../server/picture/text.js';

const [STATE_WIDTH, LABEL_WIDTH] = [130, 96];
const MOST_PLACES_SHOWN = 6;

/** A diagram of states, put together piece by piece. */
export class StateDiagram {
  readonly marks: Mark[] = [];
  /** A run to each state. */
  readonly runs = new Map<string, Run>();
  private readonly states = new Map<string, GraphState>();
  /** The labels of the steps from one state to another. */
  private readonly steps = new Map<string, Map<string, Set<string>>>();

  constructor(private readonly net: Net) {}

  addState(id: string, state: GraphState, run: Run): void {
    if (this.states.has(id)) return;
    this.states.set(id, state);
    this.runs.set(id, run);
    if (state.deadlock) this.marks.push(...nodeMarks('error', [id], 'A deadlock: nothing can fire.'));
    if (state.final) this.marks.push(...nodeMarks('final', [id], 'A final state.'));
  }

  addStep(from: string, to: string, label: string): void {
    const targets = this.steps.get(from) ?? new Map<string, Set<string>>();
    this.steps.set(from, targets.set(to, (targets.get(to) ?? new Set<string>()).add(label)));
  }

  diagram(): Diagram {
    const nodes = [...this.states].map(([id, state]) => {
      const places = state.marking.map(
        ({ place, bag }) => titleIn(this.net, place) + (sameBag(bag, ONE_TOKEN) ? '' : `: ${printBag(bag)}`),
      );
      const hidden = places.length - MOST_PLACES_SHOWN;
      const shown = hidden > 1 ? [...places.slice(0, MOST_PLACES_SHOWN), `and ${hidden} more`] : places;
      const details = [
        ...state.values.map(({ datum, value }) => `${datum} = ${printValue(value, typesOf(this.net).get(datum))}`),
        ...state.actors.map(({ transition, actor }) => `${transition} by ${actor}`),
        ...[...(this.steps.get(id)?.get(id) ?? [])].map((label) => `stays by ${label}`),
      ];
      const lines = [
        ...(state.deadlock ? wrap('deadlock', 'title', STATE_WIDTH) : []),
        ...(shown.length > 0 ? shown : ['no tokens']).flatMap((text) => wrap(text, 'detail', STATE_WIDTH)),
        ...details.flatMap((text) => wrap(text, 'condition', STATE_WIDTH)),
      ];
      return {
        id,
        shape: 'state',
        ...boxFigure(lines),
        description: [...places, ...details].map(printable).join('\n'),
      } as const;
    });
    const edges = [...this.steps].flatMap(([from, targets]) =>
      [...targets]
        .filter(([to]) => to !== from)
        .map(([to, labels]) => {
          const description = printable([...labels].join(', '));
          const lines = [...labels].flatMap((label, index) =>
            wrap(index > 0 ? `or ${label}` : label, 'detail', LABEL_WIDTH),
          );
          const half = Math.ceil(lines.length / 2);
          const [above, below] = [blockOf(lines.slice(0, half)), blockOf(lines.slice(half))];
          return { id: JSON.stringify([from, to]), from, to, kind: 'flow', above, below, description } as const;
        }),
    );
    return { nodes, edges };
  }
}
