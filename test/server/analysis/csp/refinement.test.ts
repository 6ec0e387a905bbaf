import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Budget, LimitReached } from '../../../../server/analysis/budget.js';
import { Interpreter } from '../../../../server/analysis/csp/semantics/interpreter.js';
import { checkRefinement } from '../../../../server/analysis/csp/semantics/refinement.js';
import type { Assertion } from '../../../../server/analysis/csp/terms.js';
import { forAll } from '../../../support/property.js';
import { parseScript } from './parse.js';

const PRELUDE = `
channel a, b, c
channel n : {0..2}
AS = a -> AS
ABS = a -> b -> ABS
DIVERGE = AS \\ {a}
RUNNING = [] e : {a, b, c} @ e -> RUNNING
`;

function check(assertion: string, definitions = '', budget = new Budget()) {
  const script = parseScript(`${PRELUDE}${definitions}\nassert ${assertion}`);
  const search = checkRefinement(new Interpreter(script, budget), script.at(-1) as Assertion);
  for (;;) {
    const { done, value } = search.next();
    if (done) return value;
  }
}

const equal = (left: string, right: string, model: string, definitions = '') =>
  check(`${left} [${model}= ${right}`, definitions).holds && check(`${right} [${model}= ${left}`, definitions).holds;

/** Without SKIP unless `ending`: some laws of choice and hiding are stated only for processes that do not terminate. */
function processes(ending: boolean): fc.Arbitrary<string> {
  const of = (depth: number): fc.Arbitrary<string> => {
    const leaf = fc.constantFrom(
      'STOP',
      'AS',
      'ABS',
      '(c -> STOP)',
      'DIVERGE',
      ...(ending ? ['SKIP', '(b -> SKIP)'] : []),
    );
    if (depth === 0) return leaf;
    const inner = of(depth - 1);
    const operators = fc.constantFrom('[]', '|~|', '|||', '[| {a} |]', ';');
    return fc.oneof(
      leaf,
      fc.tuple(fc.constantFrom('a', 'b', 'c'), inner).map(([event, next]) => `(${event} -> ${next})`),
      fc.tuple(inner, operators, inner).map((parts) => `(${parts.join(' ')})`),
      inner.map((process) => `(${process} \\ {b})`),
    );
  };
  return of(2);
}

// The laws of Hoare's and Roscoe's textbooks, in the stable-failures model.
describe.each([
  ['P [] P', 'P', 'T'],
  ['P [] Q', 'P |~| Q', 'T'],
  ['P [] Q', 'Q [] P', 'F'],
  ['P [] (Q [] R)', '(P [] Q) [] R', 'F'],
  ['P [] STOP', 'P', 'F'],
  ['P |~| P', 'P', 'F'],
  ['P |~| (Q |~| R)', '(R |~| Q) |~| P', 'F'],
  ['P |~| DIVERGE', 'P', 'F'],
  ['P [] (Q |~| R)', '(P [] Q) |~| (P [] R)', 'F'],
  ['P |~| (Q [] R)', '(P |~| Q) [] (P |~| R)', 'F', 'without SKIP'],
  ['a -> (P |~| Q)', '(a -> P) |~| (a -> Q)', 'F'],
  ['(a -> P) [] (a -> Q)', 'a -> (P |~| Q)', 'F'],
  ['SKIP ; P', 'P', 'F'],
  ['P ; SKIP', 'P', 'F'],
  ['STOP ; P', 'STOP', 'F'],
  ['(a -> P) ; Q', 'a -> (P ; Q)', 'F'],
  ['(P ; Q) ; R', 'P ; (Q ; R)', 'F'],
  ['(P |~| Q) ; R', '(P ; R) |~| (Q ; R)', 'F'],
  ['P [] SKIP', '(P [] SKIP) |~| SKIP', 'F'],
  ['P ||| SKIP', 'P', 'F'],
  ['P ||| Q', 'Q [| {} |] P', 'F'],
  ['P [| {a} |] (Q [| {a} |] R)', '(P [| {a} |] Q) [| {a} |] R', 'F'],
  ['P [| {a, b} |] (Q |~| R)', '(P [| {a, b} |] Q) |~| (P [| {a, b} |] R)', 'F'],
  ['P [| {a, b, c} |] RUNNING', 'P', 'F', 'without SKIP'],
  ['(a -> P) [| {a} |] (a -> Q)', 'a -> (P [| {a} |] Q)', 'F'],
  ['(a -> P) [| {a, b} |] (b -> Q)', 'STOP', 'F'],
  ['(a -> P) ||| (b -> Q)', '(a -> (P ||| (b -> Q))) [] (b -> ((a -> P) ||| Q))', 'F'],
  ['|| e : {a, b} @ [{e, c}] (e -> c -> SKIP)', '(a -> c -> SKIP) [| {c} |] (b -> c -> SKIP)', 'F'],
  ['|| e : {a} @ [{e}] P', 'P [| {b, c} |] SKIP', 'F'],
  ['P \\ {}', 'P', 'F'],
  ['(P \\ {a}) \\ {b}', 'P \\ {a, b}', 'F'],
  ['(a -> P) \\ {a}', 'P \\ {a}', 'F'],
  ['(P ; Q) \\ {a}', '(P \\ {a}) ; (Q \\ {a})', 'F'],
  ['(P [| {a} |] Q) \\ {b}', '(P \\ {b}) [| {a} |] (Q \\ {b})', 'F'],
  ['((a -> P) [] (b -> Q)) \\ {a}', '((P \\ {a}) [] (b -> (Q \\ {a}))) |~| (P \\ {a})', 'F'],
  ['n?x -> n!x -> P', '[] x : {0..2} @ n.x -> n.x -> P', 'F'],
  ['n?x:{0, 2} -> ((x > 0) & P)', '(n.0 -> STOP) [] (n.2 -> P)', 'F'],
  ['; e : <a, b, a> @ e -> SKIP', 'a -> b -> a -> SKIP', 'F'],
  ['ABS', 'a -> b -> a -> b -> ABS', 'F'],
])('%s = %s', (left, right, model, only?) => {
  test(`holds in ${model}`, () => {
    const some = processes(!only);
    forAll(fc.tuple(some, some, some), 25, ([p, q, r]) => {
      expect(equal(left, right, model, `P = ${p}\nQ = ${q}\nR = ${r}`)).toBe(true);
    });
  });
});

test('refinement is the order of internal choice, and in failures implies that in traces', () => {
  const seen = new Set();
  forAll(fc.tuple(processes(true), processes(true)), 300, ([p, q]) => {
    const [traces, failures] = ['T', 'F'].map((model) => check(`${p} [${model}= ${q}`).holds);
    expect(failures).toBe(equal(p, `(${p} |~| ${q})`, 'F'));
    seen.add(`${traces} ${failures}`);
  });
  expect(seen).toEqual(new Set(['true true', 'true false', 'false false']));
});

test.each([
  ['(a -> STOP) [] (b -> STOP) [F= (a -> STOP) |~| (b -> STOP)', [], 'refusal'],
  ['a -> ((b -> STOP) [] (c -> STOP)) [F= (a -> b -> STOP) [] (a -> c -> STOP)', ['a'], 'refusal'],
  ['AS [F= a -> a -> STOP', ['a', 'a'], 'refusal'],
  ['SKIP [F= STOP', [], 'refusal'],
  ['DIVERGE [F= STOP', [], 'refusal'],
  ['STOP [T= SKIP', ['✓'], 'event'],
  ['AS [T= (a -> a -> a -> b -> STOP) [] (a -> c -> STOP)', ['a', 'c'], 'event'],
  ['AS [T= (b -> a -> c -> STOP) \\ {b}', ['b', 'a', 'c'], 'event'],
  ['n?x -> n!x -> STOP [T= n?x:{1} -> n!(x + 1) -> STOP', ['n.1', 'n.2'], 'event'],
])('%s fails, with a shortest counterexample', (assertion, trace, violation) => {
  expect(check(assertion)).toEqual({ holds: false, trace, violation });
});

test('an event outside its type and a recursion without an event are errors', () => {
  expect(() => check('STOP [T= n!3 -> STOP')).toThrow('n.3');
  expect(() => check('STOP [T= P', 'P = P [] (a -> STOP)')).toThrow('P calls itself');
});

test.each([
  ['time', { seconds: 0, megabytes: 1000 }],
  ['memory', { seconds: 1000, megabytes: 1 }],
])('an endless process ends at the limit on %s', (limit, limits) => {
  const endless = () => check('AS [T= COUNT(0)', 'COUNT(x) = a -> COUNT(x + 1)', new Budget(limits));
  expect(endless).toThrow(new LimitReached(limit as 'time' | 'memory'));
});
