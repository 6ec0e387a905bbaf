// Conflicts that the arcs alone prove, whatever the search found or failed to find.
import { CODES } from '../../language/net/codes.js';
import { distinctBy } from '../../language/net/collections.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net, Transition } from '../../language/net/net.js';
import type { Run } from '../../language/net/run.js';
import { findingOf, MOST_ERRORS, placesIn, anchorsOf, stepsIn, type Cause } from './cause.js';
import { withRunOfBlocker, type Explained } from './explain.js';
import type { Finding } from './finding.js';
import { isIndependent } from './independence.js';
import { isPool } from './paths.js';
import { provenMismatch } from './causes/mismatch.js';
import { alwaysWrongPerformer, wrongPerformer } from './errors/resource-conflict.js';
import { followGuide, shortestPathTo } from './runs/guided.js';
import { tokenConflict } from './errors/token-conflict.js';

/** The conflicts that are independent of the `known` errors. `blocker` is the first known error. */
export function structuralConflicts(net: Net, known: readonly Finding[], blocker?: Explained): Finding[] {
  const found: Finding[] = [];
  for (const cause of net.logic ? [] : causesIn(net)) {
    if (known.length + found.length >= MOST_ERRORS) break;
    const finding = findingOf(cause);
    if (![...known, ...found].every((other) => isIndependent(net, finding, other))) continue;
    found.push(withRunToItsPlace(net, finding, blocker));
  }
  return found;
}

/** For an error that was found without a run. The shortest way to its place is tried, by the giver that it names. */
export function withRunToItsPlace(net: Net, finding: Finding, blocker?: Explained): Finding {
  if (CODES[finding.code].symptom === 'dead') return finding;
  const [place] = placesIn(anchorsOf(finding));
  const giving = anchorsOf(finding).filter((at) => at.kind === 'arc' && at.arc === 'out' && at.place === place);
  const giver = stepsIn(net, giving).at(0);
  const { run, state } = followGuide(net, giver ? pathThrough(net, giver) : shortestPathTo(net, place), new Set());
  const isThere = state.tokens(place).length > 0 && (!giver || run.steps.at(-1)?.transition === giver.name);
  return isThere ? { ...finding, run } : ((blocker && withRunOfBlocker(finding, blocker)) ?? finding);
}

function pathThrough(net: Net, { name, in: inputs }: Transition): Run {
  const ways = inputs.flatMap(({ place }) => (isPool(net, place) ? [] : shortestPathTo(net, place).steps));
  return { initial: [], steps: [...distinctBy(ways, ({ transition }) => transition), { transition: name }] };
}

function* causesIn(net: Net): Generator<Cause> {
  if (net.roles.length + net.resources.length + net.data.length === 0) return;
  for (const place of graphOf(net).places.keys()) {
    const mismatch = provenMismatch(net, place);
    if (mismatch) yield tokenConflict(net, mismatch);
  }
  for (const transition of net.transitions) {
    if (!transition.optional && alwaysWrongPerformer(net, transition)) yield wrongPerformer(net, transition);
  }
}
