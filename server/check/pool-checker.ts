import type { CallGraph } from '../../language/net/calls.js';
import { isWarning } from '../../language/net/codes.js';
import { Lists, preferring } from '../../language/net/collections.js';
import type { Net } from '../../language/net/net.js';
import { sameData } from '../../language/net/sharing.js';
import { Budget, type Observer, type SearchLimits } from '../analysis/budget.js';
import type { Summaries } from '../analysis/calls/summaries.js';
import { processesIn } from '../analysis/pools/deadlock.js';
import { judgePools } from '../analysis/pools/judge.js';
import { overdraft } from '../findings/errors/overdraft.js';
import { poolDeadlock } from '../findings/errors/pool-deadlock.js';
import type { Finding } from '../findings/finding.js';
import { undecidedPools } from '../findings/undecided-pools.js';
import { undecidedBecause } from '../findings/undecided.js';
import type { ProcessResult } from './checker.js';

interface PoolOptions {
  readonly limits: SearchLimits;
  readonly observer?: Observer;
}

/** By process. */
export type PoolFindings = Lists<string, Finding>;

/** Judges the groups of processes that share pools, and keeps what was found while a group is unchanged. */
export class PoolChecker {
  private remembered: { readonly group: readonly Net[]; readonly context: unknown; readonly found: PoolFindings }[] =
    [];

  /** Forgets all but these groups. */
  keep(groups: readonly (readonly Net[])[]): void {
    this.remembered = this.remembered.filter(({ group }) => groups.some((other) => other[0] === group[0]));
  }

  check(
    group: readonly Net[],
    isSoundAlone: (net: Net) => boolean,
    summaries: Summaries,
    options: PoolOptions,
  ): PoolFindings {
    const { limits, observer } = options;
    const involved = summaries.calls.calleesFirst(group.map(({ id }) => id));
    const context = [limits, involved, group.map(isSoundAlone)];
    const known = this.remembered.find((each) => sameData(each.context, context));
    if (known) return known.found;
    const found = findingsOf(group, isSoundAlone, summaries, new Budget(limits, observer));
    this.remembered = this.remembered.filter((each) => each.group[0] !== group[0]);
    if (!observer?.cancelled?.()) this.remembered.push({ group, context, found });
    return found;
  }
}

function findingsOf(
  group: readonly Net[],
  isSoundAlone: (net: Net) => boolean,
  summaries: Summaries,
  budget: Budget,
): PoolFindings {
  const calls: CallGraph = summaries.calls;
  const found: PoolFindings = new Lists();
  const sound = group.filter(isSoundAlone);
  try {
    const { deadlocks, overdrafts, doubts } = judgePools(sound, summaries, budget);
    for (const each of overdrafts) found.add(each.process, overdraft(calls.net(each.process), each));
    for (const deadlock of deadlocks) {
      for (const id of processesIn(deadlock)) found.add(id, poolDeadlock(deadlock, id, calls));
    }
    const partner = group.find((net) => !isSoundAlone(net));
    for (const net of sound.filter(({ id }) => found.of(id).length === 0)) {
      const doubt = doubts.get(net.id) ?? (partner && ({ kind: 'partner', process: partner.id } as const));
      if (doubt) found.add(net.id, undecidedPools(net, doubt, calls, budget.limits));
    }
  } catch (error) {
    const cause = `the check of its shared pools failed, which is a fault of the checker (${String(error)}).`;
    for (const net of sound) found.add(net.id, undecidedBecause(net, cause));
  }
  return found;
}

/** Errors stand before warnings. */
export function withPoolFindings(
  result: ProcessResult,
  found: readonly Finding[],
  milliseconds: number,
): ProcessResult {
  const findings = preferring([...found, ...result.findings], ({ code }) => !isWarning(code));
  // No search without reductions takes in every number of cases.
  const confirmation = result.confirmation === 'confirmed' ? 'too-large' : result.confirmation;
  return { ...result, findings, confirmation, milliseconds: result.milliseconds + milliseconds };
}

/** The imported processes whose findings would otherwise go unsaid, since no process of the file has the like. */
export function untoldIn(found: PoolFindings, isTold: (id: string) => boolean): string[] {
  const topicOf = ({ code, deadlock, message }: Finding): unknown =>
    deadlock ?? (code === 'undecided' ? code : message);
  const told = new Set(found.entries().flatMap(([id, findings]) => (isTold(id) ? findings.map(topicOf) : [])));
  return found.entries().flatMap(([id, findings]) => {
    const isNew = findings.some((finding) => !told.has(topicOf(finding)));
    for (const finding of findings) told.add(topicOf(finding));
    return isNew ? id : [];
  });
}
