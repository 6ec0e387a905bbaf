// Short ways to write terms. They leave out what changes nothing, so that the printed script stays plain.
import type {
  Assertion,
  Combinator,
  Communication,
  Declaration,
  Definition,
  Infix,
  Replicated,
  Term,
} from './terms.js';

export const constant = (value: number | boolean): Term => ({ kind: 'constant', value });
export const name = (text: string): Term => ({ kind: 'name', name: text });
export const set = (items: readonly Term[]): Term => ({ kind: 'set', items });
export const sequence = (items: readonly Term[]): Term => ({ kind: 'sequence', items });
export const productions = (items: readonly Term[]): Term =>
  items.length > 0 ? { kind: 'productions', items } : set([]);
export const tuple = (items: readonly Term[]): Term => (items.length === 1 ? items[0] : { kind: 'tuple', items });
export const not = (operand: Term): Term => ({ kind: 'not', operand });
export const infix = (operator: Infix, ...operands: Term[]): Term => ({ kind: 'infix', operator, operands });
export const dotted = (...names: string[]): Term => infix('.', ...names.map(name));
export const comment = (text: string): Declaration => ({ kind: 'comment', text });

export const [STOP, SKIP, TRUE] = [name('STOP'), name('SKIP'), constant(true)];

export function apply(callee: string, operands: readonly Term[]): Term {
  return operands.length === 0 ? name(callee) : { kind: 'apply', name: callee, operands };
}

const UNITS = { and: TRUE, or: constant(false), '+': constant(0), ';': SKIP, '|||': SKIP, '[]': STOP, '|~|': STOP };

/** Any number of operands. */
export function all(operator: Combinator | 'and' | 'or' | '+', terms: readonly Term[]): Term {
  const operands = terms.filter((term) => operator === '|~|' || term !== UNITS[operator]);
  return operands.length > 1 ? { kind: 'infix', operator, operands } : (operands.at(0) ?? UNITS[operator]);
}

export function guarded(condition: Term, process: Term): Term {
  return condition === TRUE ? process : infix('&', condition, process);
}

export function conditional(condition: Term, yes: Term, no: Term): Term {
  return condition === TRUE ? yes : { kind: 'if', condition, yes, no };
}

export function prefix(steps: readonly (Term | Communication)[], next: Term): Term {
  const events = steps.map((step) => ('event' in step ? step : { event: step }));
  if (events.length === 0) return next;
  return next.kind === 'prefix' ? { ...next, events: [...events, ...next.events] } : { kind: 'prefix', events, next };
}

export function replicated(
  operator: Replicated['operator'],
  pattern: readonly string[],
  over: Term,
  body: Term,
): Replicated {
  return { kind: 'replicated', operator, pattern, over, body };
}

export function define(defined: string, parameters: readonly string[], body: Term): Definition {
  return { kind: 'definition', name: defined, parameters, body };
}

/** That the process refines the specification, with all but the visible events hidden. */
export function refinement(specification: Term, model: Assertion['model'], process: Term, visible: Term): Assertion {
  const implementation = infix('\\', process, apply('diff', [name('Events'), visible]));
  return { kind: 'assertion', specification, model, implementation };
}
