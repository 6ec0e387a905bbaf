import { readingsOf } from '../../../language/net/access.js';
import { countIn, PLAIN } from '../../../language/net/bag.js';
import { sharedKey } from '../../../language/net/calls.js';
import {
  allOf,
  binary,
  datum,
  literal,
  namesActor,
  not,
  rewrite,
  TRUE,
  type Expr,
} from '../../../language/net/expression.js';
import { freshName } from '../../../language/net/graph.js';
import {
  makeArc,
  makePlace,
  makeTransition,
  type Datum,
  type Net,
  type Transition,
} from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Assignment, Run } from '../../../language/net/run.js';
import type { Budget } from '../../analysis/budget.js';
import type { Decide, Outcome } from '../../analysis/outcome.js';
import { diagnose } from '../diagnose.js';
import type { Finding } from '../finding.js';
import { runEnabling } from '../probe.js';
import { undecided } from '../undecided.js';
import { say, sayName, sayTransition, sayValues, sentence } from '../wording.js';

export interface Call {
  readonly caller: Net;
  readonly call: Transition;
  readonly callee: Net;
  /** For variants of the caller, and for variants of the callee. */
  readonly decideCaller: Decide;
  readonly decideCallee: Decide;
  readonly budget: Budget;
}

function atCall({ call }: Call): Finding['anchor'] {
  return { kind: 'transition', transition: call.name, part: 'calls' };
}

function runToCall({ caller, call, decideCaller, budget }: Call, goal: Expr = TRUE): Run | undefined {
  return runEnabling(caller, call, goal, decideCaller, budget);
}

/** The call of a process that is unsound by itself. */
export function unsoundCallee(site: Call, cause: Finding): Finding {
  const { call, callee } = site;
  const detail = cause.code === 'unsound-subprocess' ? 'It calls an unsound process in turn.' : cause.message;
  return {
    code: 'unsound-subprocess',
    message: sentence(`${sayTransition(call)} calls ${say(callee)}, which is unsound. ${detail}`),
    anchor: atCall(site),
    related: [{ message: `the fault in ${say(callee)}`, anchor: cause.anchor, process: callee.id }],
    run: runToCall(site),
  };
}

/** A role, resource or datum that the callee starts with, and that the call may not have taken. */
export function missingStartToken(site: Call): Finding | undefined {
  const { caller, call, callee, decideCaller, budget } = site;
  const start = callee.places.find(({ kind }) => kind === 'start');
  for (const { token } of start?.bag ?? []) {
    const without = call.in.map((arc) => ({ ...arc, bags: arc.bags.filter((bag) => countIn(bag, token) === 0) }));
    if (!start || token === PLAIN || without.some(({ bags }) => bags.length === 0)) continue;
    const isAlways = without.every(({ bags }, index) => bags.length === call.in[index].bags.length);
    const probe = { ...call, name: freshName(caller, call.name), in: without, optional: true } as const;
    let outcome: Outcome | undefined;
    const decide: Decide = (net) => (outcome = decideCaller(net, budget));
    const run = isAlways ? runToCall(site) : runEnabling(caller, probe, TRUE, decide, budget);
    if (outcome?.kind === 'unknown') return undecided(caller, outcome.reason, budget);
    if (!isAlways && !run) continue;
    const problem = `${say(callee)} starts with ${sayName(token)}, but ${sayTransition(call)} ${isAlways ? 'calls' : 'can call'} it without`;
    const anchor = { kind: 'place', place: start.name, part: 'bag', token } as const;
    return {
      code: callee.data.some(({ name }) => name === token) ? 'data-conflict' : 'resource-conflict',
      message: `${problem}, so it cannot begin. A call hands on only what it takes.`,
      anchor: atCall(site),
      related: [{ message: `${say(callee)} needs ${sayName(token)} here`, anchor, process: callee.id }],
      run,
    };
  }
  return undefined;
}

/** A callee that is sound from its own first values, but not from every value that this call allows. */
export function unsoundFromThisCall(site: Call): Finding | undefined {
  const { caller, call, callee, decideCallee, budget } = site;
  const read = new Set(callee.transitions.flatMap((transition) => readingsOf(transition).map((found) => found.datum)));
  const handed = callee.data.filter(({ name, type, origin }) => type && origin !== undefined && read.has(name));
  if (handed.every(({ initial }) => initial === undefined)) return undefined;

  const called = asCalled(site);
  const outcome = decideCallee(called, budget);
  if (outcome.kind === 'unknown') return undecided(caller, outcome.reason, budget);
  if (outcome.kind !== 'fault') return undefined;
  const cause = diagnose(called, decideCallee, budget).find(({ code, run }) => run && code !== 'dead-task');
  const values = (cause?.run ?? outcome.fault.run).initial.filter((value) =>
    handed.some(({ name }) => name === value.datum),
  );
  const given = values.length > 0 ? sayValues(callee, values) : 'some values';
  const problem = `${sayTransition(call)} calls ${say(callee)}, which goes wrong when it gets ${given}.`;
  return {
    code: 'unsound-subprocess',
    message: sentence(
      [problem, cause?.message, 'Rule that out with `requires` on the call.'].filter(Boolean).join(' '),
    ),
    anchor: atCall(site),
    related: cause && [{ message: `the fault in ${say(callee)}`, anchor: cause.anchor, process: callee.id }],
    run: runToCall(site, haveValues(site, values)) ?? runToCall(site),
  };
}

function twinIn(net: Net, of: Datum): Datum | undefined {
  return net.data.find((other) => other.origin !== undefined && sharedKey(other) === sharedKey(of));
}

function haveValues({ caller, callee }: Call, values: readonly Assignment[]): Expr {
  const equations = values.flatMap(({ datum: name, value }) => {
    const declared = callee.data.find((other) => other.name === name);
    const isShared = declared && twinIn(caller, declared);
    return isShared ? [binary('==', datum(name), literal(value))] : [];
  });
  return allOf(equations);
}

/** The callee with every shared datum free, behind a gate that lets in the values that the call's `requires` allows. */
export function asCalled({ caller, call, callee }: Pick<Call, 'caller' | 'call' | 'callee'>): Net {
  const free = ({ name, type }: Datum): Datum => (type ? { name, type, given: true } : { name });
  const data = callee.data.map((declared) => (declared.origin === undefined ? declared : free(declared)));
  const [start, end] = ['start', 'end'].map((kind) => callee.places.find((place) => place.kind === kind));
  if (call.requires.length === 0 || !start || !end) return { ...callee, data };

  // What only the caller knows may be anything, as far as the callee can tell.
  const standIns = new Map<string, Datum>();
  const standIn = (wish: string, type: Datum['type']): Expr => {
    const name = freshName(callee, `${wish} of the caller`);
    standIns.set(name, free({ name, type }));
    return datum(name);
  };
  const allowed = rewrite(allOf(call.requires), (part) => {
    if (part.kind === 'binary' && namesActor(part)) {
      const same = standIn(printExpr({ ...part, operator: '==' }), { kind: 'bool' });
      return part.operator === '==' ? same : not(same);
    }
    const declared = part.kind === 'datum' && caller.data.find(({ name }) => name === part.name);
    return declared && !twinIn(callee, declared) ? standIn(declared.name, declared.type) : part;
  });
  const gate = makePlace(freshName(callee, 'called'), 'start', { bag: start.bag });
  const way = (name: string, when: Expr, to: typeof start): Transition =>
    makeTransition(freshName(callee, name), {
      kind: 'silent',
      optional: true,
      in: [makeArc(gate.name, gate.bag, when)],
      out: [makeArc(to.name, to.bag)],
    });
  return {
    ...callee,
    data: [...data, ...standIns.values()],
    places: [
      gate,
      ...callee.places.map((place) => (place === start ? { ...start, kind: 'place' as const, bag: [] } : place)),
    ],
    transitions: [way('the call', allowed, start), way('no call', not(allowed), end), ...callee.transitions],
  };
}
