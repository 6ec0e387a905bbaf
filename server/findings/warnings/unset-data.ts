import { digraphOf, type Digraph } from '../../../language/net/digraph.js';
import { TRUE } from '../../../language/net/expression.js';
import { freshName, graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import type { Budget } from '../../analysis/budget.js';
import { sideBudget, withinLimits } from '../../analysis/meter.js';
import type { Decide } from '../../analysis/outcome.js';
import { atDeclaration } from '../cause.js';
import type { Finding } from '../finding.js';
import { sayName, sayTransitions, sentence } from '../wording.js';
import { sayTransitionIn } from '../workflow/wording.js';
import { usagesOf, type Elsewhere, type Usage } from './usage.js';

const BITS = 32;
const MOST_PROOFS = 8;

/** Whether a case gets to a step before the datum is written, or nothing if that is not known. */
type ReadUnset = (reader: string, datum: string) => boolean | undefined;

/** Conditions may close each way that passes no write. A sound net is asked, with a flag that the writers set. */
export function readsUnsetIn(net: Net, decide: Decide, budget: Budget): ReadUnset {
  let proofs = 0;
  return (reader, datum) => {
    if (net.logic || !graphOf(net).transitions.has(reader) || ++proofs > MOST_PROOFS) return undefined;
    const flag = freshName(net, 'written');
    const transitions = net.transitions.map((step): Transition => {
      const isWriter = step.writes.some((write) => write.datum === datum);
      const flagged = isWriter ? { ...step, writes: [...step.writes, { datum: flag, value: TRUE }] } : step;
      return step.name === reader ? { ...flagged, requires: [{ kind: 'datum', name: flag }] } : flagged;
    });
    const data: Net['data'] = [...net.data, { name: flag, type: { kind: 'bool' }, initial: false }];
    const outcome = withinLimits(() => decide({ ...net, data, transitions }, sideBudget(net, budget)));
    return outcome?.kind === 'sound' ? false : outcome?.kind === 'fault' || undefined;
  };
}

/** Data without a first value that is read on some way from the start on which nothing has written it. */
export function unsetData(net: Net, elsewhere: Elsewhere, isReadUnset?: ReadUnset): Finding[] {
  const graph = digraphOf(net);
  const suspects = usagesOf(net).filter((usage) => {
    const { name, type, initial, given } = usage.datum;
    const startsUnset = type && initial === undefined && !given && !elsewhere.writtenByCallers.includes(name);
    return startsUnset && !isWrittenJustBefore(graph, usage);
  });
  const findings: Finding[] = [];
  for (let first = 0; first < suspects.length; first += BITS) {
    const group = suspects.slice(first, first + BITS);
    const unset = unsetBefore(graph, group);
    group.forEach((usage, bit) => {
      const early = usage.readers.filter(({ index }) => unset[net.places.length + index] & (1 << bit));
      const answers = early.map(({ index }) => isReadUnset?.(net.transitions[index].name, usage.datum.name));
      const possible = early.filter((_, at) => answers[at] !== false);
      const isProved = answers.find((answer) => answer !== false) === true;
      if (possible.length > 0) findings.push(warning(net, usage, possible, isProved));
    });
  }
  return findings;
}

/** The usual case, which needs no search. */
function isWrittenJustBefore({ net, predecessors }: Digraph, { readers, writers }: Usage): boolean {
  const isWriter = (node: number): boolean => writers.includes(node - net.places.length);
  const isSet = (place: number): boolean => net.places[place].kind === 'place' && predecessors[place].every(isWriter);
  return readers.every(({ index }) => predecessors[net.places.length + index].some(isSet));
}

/** For each node, a bit for each datum that may be unset there: a place after any giver, a transition after all inputs. */
function unsetBefore(graph: Digraph, group: readonly Usage[]): Int32Array {
  const [unset, written] = [new Int32Array(graph.size), new Int32Array(graph.size)];
  group.forEach(({ writers }, bit) =>
    writers.forEach((index) => (written[graph.net.places.length + index] |= 1 << bit)),
  );
  const pending = new Set([...graph.placesOfKind('start'), ...graph.placesOfKind('pool')]);
  for (const place of pending) unset[place] = ~0;
  for (const node of pending) {
    pending.delete(node);
    if (!graph.place(node)) unset[node] = graph.predecessors[node].reduce((bits, place) => bits & unset[place], ~0);
    const onward = unset[node] & ~written[node];
    for (const next of graph.successors[node]) {
      if ((onward & ~unset[next]) === 0) continue;
      if (graph.place(next)) unset[next] |= onward;
      pending.add(next);
    }
  }
  return unset;
}

/** A test in a workflow is lowered to two moves, and is one place in the text. */
function isSecondMove({ origin }: Transition): boolean {
  return origin?.part === 'skip' || origin?.part === 'leave';
}

function warning(
  net: Net,
  { datum, writers }: Usage,
  [first, ...others]: Usage['readers'],
  isProved: boolean,
): Finding {
  const [name, reader] = [sayName(datum.name), sayTransitionIn(net, net.transitions[first.index])];
  const writing = writers.map((index) => net.transitions[index]);
  const problem =
    writing.length === 0
      ? `${reader} reads ${name}, which nothing writes`
      : `${reader} ${isProved ? 'can' : 'may'} read ${name} before ${sayTransitions(writing, 'or')} has written it`;
  return {
    code: 'unset-data',
    message: sentence(
      `${problem}, so it may have any value. Write it earlier, or give it a first value (in .wfn text, \`= any\` if it comes with the case).`,
    ),
    anchor: first.reading.anchor,
    related: [
      { message: `${name} has no first value`, anchor: atDeclaration(datum.name) },
      ...others
        .filter(({ index }) => !isSecondMove(net.transitions[index]))
        .map(({ reading }) => ({ message: 'it can be unset here too', anchor: reading.anchor })),
    ],
  };
}
