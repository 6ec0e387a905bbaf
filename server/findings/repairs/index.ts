import { graphOf } from '../../../language/net/graph.js';
import type { Net } from '../../../language/net/net.js';
import { anchorsOf, placesIn, transitionsIn } from '../cause.js';
import type { Finding } from '../finding.js';
import { logicCandidates } from '../logic/candidates.js';
import { arcSearch, removalRepairs } from './arcs.js';
import { bagRepairs, handoverRepairs, performerRepairs } from './bags.js';
import { borrowAtOnceRepairs, capacityRepairs, inhibitorRepairs, poolRepairs, waitRepairs } from './blockers.js';
import { branchRepairs, conditionRepairs, dropRepairs, guardsIn, loopWriteRepairs } from './conditions.js';
import { contractRepairs, rangeRepairs } from './contracts.js';
import { deletionRepairs, placeRemovalRepairs } from './deletion.js';
import { joinToMerge, mergeToJoin } from './gateways.js';
import { looseEndRepairs } from './loose-ends.js';
import type { Repair } from './repair.js';

/** What the finding itself suggests, the likeliest to mend it first. Each is made only when it is asked for. */
export function* likelyRepairs(net: Net, finding: Finding): Generator<Repair> {
  const { code, anchor } = finding;
  const anchors = anchorsOf(finding);
  if (code === 'not-a-workflow-net') return yield* looseEndRepairs(net, anchors);
  if (net.logic) yield* logicCandidates(net, finding).map((fix) => ({ ...fix, cost: fix.edits.length }));
  const [pinned, ...others] = transitionsIn(anchors).map((name) => graphOf(net).transition(name));
  const guards = guardsIn(net, anchors);
  switch (code) {
    case 'resource-conflict':
    case 'data-conflict':
    case 'count-mismatch':
      if (net.logic) return;
      if (anchor.kind === 'transition') {
        yield* performerRepairs(net, pinned);
        yield* handoverRepairs(net, pinned);
      }
      yield* poolRepairs(net, anchors);
      yield* bagRepairs(net, anchors);
      yield* capacityRepairs(net, anchors);
      yield* removalRepairs(net, anchors);
      return yield* waitRepairs(net, anchors);
    case 'condition-gap':
      yield* conditionRepairs(net, guards);
      yield* branchRepairs(net, guards[0]);
      return yield* contractRepairs(net, anchors);
    case 'no-actor':
      // Another role keeps the rule about who may act. Dropping it is at least frank, and turning it round is not.
      yield* dropRepairs(guards).map((dropped) => ({ ...dropped, cost: 2 }));
      yield* performerRepairs(net, pinned);
      return yield* [...conditionRepairs(net, guards)].map((changed) => ({ ...changed, cost: changed.cost + 1 }));
    case 'unmet-requirement':
      yield* contractRepairs(net, anchors);
      return yield* conditionRepairs(net, guards);
    case 'out-of-range':
      yield* conditionRepairs(net, guards);
      return yield* rangeRepairs(net, anchor);
    case 'livelock':
      if (anchor.kind === 'arc' && anchor.part === 'when') yield* loopWriteRepairs(net, guards[0], anchors);
      break;
    case 'deadlock':
    case 'leftover-tokens':
    case 'unbounded':
    case 'dead-task':
      break;
    default:
      return;
  }
  yield* inhibitorRepairs(net, anchors);
  if (code === 'dead-task' || code === 'livelock')
    yield* dropRepairs(guards.filter((guard) => guard.transition === pinned || guard.side === 'out'));
  yield* conditionRepairs(net, guards);
  if (!net.logic) yield* capacityRepairs(net, anchors);
  yield* removalRepairs(net, anchors);
  if (!net.logic) {
    if (code === 'leftover-tokens' && anchor.kind === 'arc') {
      for (const split of [...others.slice(0, 1), pinned]) yield* mergeToJoin(net, split, anchor.place);
    }
    if (pinned && anchor.kind === 'transition') yield* joinToMerge(net, pinned, placesIn(anchors));
    yield* borrowAtOnceRepairs(net, anchors);
    yield* bagRepairs(net, anchors);
    if (code === 'leftover-tokens' || code === 'unbounded') yield* waitRepairs(net, anchors);
    if (code === 'unbounded' && anchor.kind === 'arc') yield* placeRemovalRepairs(net, anchor.place);
  }
  yield* contractRepairs(net, anchors);
  if (code === 'dead-task') yield* deletionRepairs(net, pinned);
}

/** Worth trying only where none of the likely repairs has helped. */
export function unlikelyRepairs(net: Net, finding: Finding): Iterable<Repair> {
  return finding.code === 'not-a-workflow-net' || finding.code === 'unsound-subprocess'
    ? []
    : arcSearch(net, anchorsOf(finding));
}
