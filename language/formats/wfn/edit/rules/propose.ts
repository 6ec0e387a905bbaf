import type * as ast from '../../../../generated/ast.js';
import type { NetEdit } from '../../../../net/edit.js';
import { graphOf } from '../../../../net/graph.js';
import { enclosing } from '../../../../tree.js';
import type { TextEdit, TextFix } from '../../../source.js';
import { forgottenEnds } from '../workflow/ends.js';
import type { Site } from '../workflow/site.js';
import { arcOrderFixes, returnFixes, type NetFix } from './arcs.js';
import { boundFixes } from './bounds.js';
import { gotoFixes, stepOrderFixes } from './steps.js';

type Pair = [ast.Transition, ast.Transition];

/** Edits of a process that may mend the broken rule that the site stands on, likeliest first. None touches a rule. */
export function ruleFixes(site: Site, write: (edits: readonly NetEdit[]) => TextEdit[]): TextFix[] {
  const { net, scope } = site;
  const rule = enclosing(site.nodes[0], 'Rule');
  if (!rule) return [];
  const events = rule.events.map(({ steps }) =>
    steps.map(({ step }) => scope.nodes.get(step.$refText)).filter((node) => node?.$type === 'Transition'),
  );
  const pairs = (first: number, second: number): Pair[] =>
    (events.at(first) ?? []).flatMap((a) =>
      (events.at(second) ?? []).flatMap((b): Pair[] => (a === b ? [] : [[a, b]])),
    );
  const orders = ordersOf(rule).flatMap(([early, late]) => pairs(early, late));
  const returns = rule.relation === 'only' ? pairs(2, 1) : [];
  const bounds = boundFixes(site, rule);
  if (!net.workflow) {
    const inNet = (all: Pair[], propose: typeof arcOrderFixes): NetFix[] =>
      all.flatMap(([a, b]) => propose(net, graphOf(net).transition(a.name), graphOf(net).transition(b.name)));
    const fixes = [...inNet(returns, returnFixes), ...inNet(orders, arcOrderFixes)];
    return distinct([...bounds, ...fixes.map(({ title, edits }) => ({ title, edits: write(edits) }))]);
  }
  return distinct([
    ...bounds,
    ...forgottenEnds(site),
    ...returns.flatMap(([from, to]) => gotoFixes(site, from, to)),
    ...orders.flatMap(([early, late]) => stepOrderFixes(site, early, late)),
  ]);
}

/** The events that a rule wants one before the other, by their indices. */
function ordersOf({ relation, kind, events }: ast.Rule): number[][] {
  if (relation === 'only')
    return [
      [1, 0],
      [2, 1],
    ];
  const isInOrder = relation === 'leads' || relation === 'never' || kind === 'possible';
  return isInOrder ? events.slice(1).map((_, index) => [index, index + 1]) : [];
}

function distinct(fixes: readonly TextFix[]): TextFix[] {
  const keys = fixes.map(({ edits }) => JSON.stringify(edits));
  return fixes.filter((_, index) => keys.indexOf(keys[index]) === index);
}
