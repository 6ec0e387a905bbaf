import { lookUp } from '../../../language/net/collections.js';
import { not } from '../../../language/net/expression.js';
import { replay } from '../../../language/net/firing/case.js';
import { freshName } from '../../../language/net/graph.js';
import type { Net } from '../../../language/net/net.js';
import type { Rule } from '../../../language/net/rule.js';
import type { Budget } from '../budget.js';
import { searchPlainly, withGuard } from '../probes.js';
import { matchIn } from './match.js';
import { WatchedNet } from './watched-net.js';

const MEGABYTES = 1;

/**
 * Whether a plain search of its first states shows that the runs of a net break a rule. It is for a net that is not
 * sound, in which the engines would stop at another fault.
 */
export function isSeenBroken(net: Net, rule: Rule, budget: Budget): boolean {
  const watched = new WatchedNet(net, rule, 'when-final');
  // The graph shows edges and not faults, so each `requires` gets a copy of its step that fires where it is broken.
  const watching = watched.net.transitions.filter(({ requires }) => requires.length > 0);
  const originals = new Map(watching.map(({ name }) => [freshName(watched.net, `${name} found`), name]));
  const probes = [...originals.keys()].map((name, index) => ({
    ...withGuard(watching[index], not(watching[index].requires[0])),
    name,
  }));
  const probed = { ...watched.net, transitions: [...watched.net.transitions, ...probes] };
  const { found, complete } = searchPlainly(probed, (name) => originals.has(name), budget, MEGABYTES);
  if (rule.form === 'possible') return !found && complete;
  if (!found) return false;
  const { run, probe } = found;
  const last = replay(probed, run)
    .steps(probe, 1)
    .map((step) => ({ ...step, transition: lookUp(originals, probe) }));
  return matchIn(net, rule, watched.plainRun({ ...run, steps: [...run.steps, ...last] })) !== undefined;
}
