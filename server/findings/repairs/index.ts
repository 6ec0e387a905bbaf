// The kinds of repair. language/net/codes.ts says which are tried for which code.
import type { Anchor } from '../../../language/net/anchor.js';
import { CODES, type RepairKind } from '../../../language/net/codes.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { anchorsOf, stepsIn } from '../cause.js';
import type { Finding } from '../finding.js';
import { logicCandidates } from '../logic/candidates.js';
import { arcSearch } from './arc-search.js';
import { removalRepairs } from './arcs.js';
import { bagRepairs, handoverRepairs, performerRepairs } from './bags.js';
import { borrowAtOnceRepairs, capacityRepairs, inhibitorRepairs, poolRepairs, waitRepairs } from './blockers.js';
import { branchRepairs } from './branches.js';
import { conditionRepairs, dropRepairs } from './conditions.js';
import { contractRepairs, rangeRepairs } from './contracts.js';
import { deletionRepairs, placeRemovalRepairs } from './deletion.js';
import { joinToMergeRepairs, mergeToJoinRepairs } from './gateways.js';
import { connectionRepairs } from './connections.js';
import { misfitChangeBy } from './misfit/misfit.js';
import { withMoreCost, type Repair } from './repair.js';
import { forgottenWriteRepairs, loopWriteRepairs } from './writes.js';

/** `anchors` are those of the finding, its own first. */
type RepairsFor = (net: Net, anchors: readonly Anchor[]) => Iterable<Repair>;

/** Only for a finding that is anchored at a transition. */
function atStep(repairs: (net: Net, step: Transition, anchors: readonly Anchor[]) => Iterable<Repair>): RepairsFor {
  return (net, anchors) => (anchors[0].kind === 'transition' ? repairs(net, stepsIn(net, anchors)[0], anchors) : []);
}

function withExtraCost(extra: number, repairs: RepairsFor): RepairsFor {
  return (net, anchors) => [...repairs(net, anchors)].map((repair) => withMoreCost(repair, extra));
}

const REPAIRS: Record<RepairKind, RepairsFor> = {
  'any-arc': arcSearch,
  bag: bagRepairs,
  'borrow-at-once': borrowAtOnceRepairs,
  branch: branchRepairs,
  capacity: capacityRepairs,
  condition: conditionRepairs,
  connect: connectionRepairs,
  contract: contractRepairs,
  'delete-step': atStep(deletionRepairs),
  'drop-condition': dropRepairs,
  handover: atStep(handoverRepairs),
  inhibitor: inhibitorRepairs,
  join: mergeToJoinRepairs,
  merge: atStep(joinToMergeRepairs),
  performer: atStep(performerRepairs),
  pool: poolRepairs,
  range: rangeRepairs,
  'remove-arc': removalRepairs,
  'remove-place': placeRemovalRepairs,
  wait: waitRepairs,
  write: forgottenWriteRepairs,
  'write-in-loop': loopWriteRepairs,
  // Another role keeps the author's rule about who may act, so it ranks first. Changing the rule ranks last, since a
  // negated rule still looks like a safeguard while it enforces the opposite.
  'other-role': (net, anchors) => performerRepairs(net, stepsIn(net, anchors)[0]),
  'drop-actor-rule': withExtraCost(0.75, dropRepairs),
  'change-actor-rule': withExtraCost(1.2, conditionRepairs),
};

/** A logic process has no bags, conditions or capacities. */
const NOT_IN_LOGIC: readonly RepairKind[] = ['bag', 'capacity', 'condition', 'merge', 'join', 'wait'];

/** They try every place near the finding. A code goes without them where moving an arc would only hide it. */
const SEARCHES: readonly RepairKind[] = ['any-arc', 'branch'];

/** A step that never runs in a net that always finishes seldom has a wrong arc for its cause. */
const COST_OF_REVIVING = 0.6;

/** The repairs that the finding itself suggests, in the order of its code. Each is made only when it is asked for. */
export function* suggestedRepairs(net: Net, finding: Finding): Generator<Repair> {
  const { verdict, repairs } = CODES[finding.code];
  if (net.logic && verdict !== 'invalid') yield* logicCandidates(net, finding).map((fix) => ({ ...fix, cost: 1 }));
  for (const kind of repairs) {
    if (SEARCHES.includes(kind) || (net.logic && NOT_IN_LOGIC.includes(kind))) continue;
    yield* REPAIRS[kind](net, anchorsOf(finding));
  }
}

export interface WeighedRepair extends Repair {
  /** It is one of many that a search of the finding's surroundings made. */
  readonly isSearched: boolean;
}

/** All repairs, the likeliest first. Each one's cost takes in how well the net fits after it. */
export function weighedRepairs(net: Net, finding: Finding): WeighedRepair[] {
  const searched = CODES[finding.code].repairs
    .filter((kind) => SEARCHES.includes(kind))
    .flatMap((kind) => [...REPAIRS[kind](net, anchorsOf(finding))])
    .map((repair) => (CODES[finding.code].symptom === 'dead' ? withMoreCost(repair, COST_OF_REVIVING) : repair));
  const weighed = (repairs: Iterable<Repair>, isSearched: boolean): WeighedRepair[] =>
    [...repairs].map((repair) => ({ ...repair, isSearched, cost: repair.cost + misfitChangeBy(net, repair.edits) }));
  return [...weighed(suggestedRepairs(net, finding), false), ...weighed(searched, true)].sort(
    (a, b) => a.cost - b.cost,
  );
}
