import type * as ast from '../../generated/ast.js';
import { between, spanOf, spanOfKeyword } from '../../tree.js';
import type { Span } from '../source.js';
import type { Report } from './report.js';

/** Reports what a logic process may not have, and a `sync` in any other. One error of each kind is enough. */
export function checkLogic(process: ast.Process, report: Report): void {
  const found = new Map<string, Span[]>();
  const note = (message: string, span: Span): void => {
    if (!found.get(message)?.push(span)) found.set(message, [span]);
  };
  const forbid = (what: string, span: Span): void => note(`A logic process has no ${what}.`, span);
  for (const element of process.elements) {
    if (report.isDamaged(element)) continue;
    if (element.$type === 'Transition' && process.logic)
      for (const clause of element.clauses) checkClause(clause, forbid);
    if (element.$type !== 'Places') continue;
    if (process.logic) checkPlaces(element, forbid);
    else
      for (const { sync } of element.places) if (sync) note('Only a `logic process` has `sync` places.', spanOf(sync));
  }
  for (const [message, [span, ...others]] of found) {
    report.error('type-error', message, span, {
      related: others.map((span) => ({ message: 'Here is another.', span })),
    });
  }
}

function checkPlaces(node: ast.Places, forbid: (what: string, span: Span) => void): void {
  if (node.kind === 'pool') return forbid('pools', spanOf(node, 'kind'));
  for (const place of node.places) {
    if (place.bag) forbid('bags: `sync` gives its arcs their weights', spanOf(place.bag));
    if (place.capacity === undefined) continue;
    const span = between(spanOfKeyword(place, 'capacity'), spanOf(place, 'capacity'));
    forbid('capacities: `sync` says how much a place holds', span);
  }
}

function checkClause(clause: ast.Transition['clauses'][0], forbid: (what: string, span: Span) => void): void {
  if (clause.$type === 'Contract') forbid('conditions', spanOf(clause));
  else if (clause.kind === 'unless' || clause.kind === 'clears') forbid(`\`${clause.kind}\` arcs`, spanOf(clause));
  else if (clause.$type === 'Arcs') {
    for (const { bags, when } of clause.items) {
      if (bags.length > 0) forbid('bags: `sync` gives its arcs their weights', spanOf(bags[0]));
      if (when) forbid('conditions', spanOf(when));
    }
  }
}
