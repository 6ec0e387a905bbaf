// What each call does to the shared data. docs/methods/calls.md has the method.
import { callsOf, sharedNames, type CallGraph } from '../../../language/net/calls.js';
import { cached, lookUp } from '../../../language/net/collections.js';
import { asOld, allOf, anyOf, dataIn, datum, not, rewrite, TRUE, type Expr } from '../../../language/net/expression.js';
import { isNonlinear } from '../../../language/net/firing/domains.js';
import { typesOf } from '../../../language/net/firing/types.js';
import { freshName } from '../../../language/net/graph.js';
import { expressionsOf, type Net, type Transition } from '../../../language/net/net.js';
import type { Budget } from '../budget.js';
import { withGuard } from '../probes.js';
import { valuesEnabling, type WhyUnknown, type Values } from './enabling.js';
import { formulasOf } from './formulas.js';
import { findInputs, type Inputs } from './inputs.js';
import { withSummary, renamed, withoutClaims } from './step.js';
import { withInputs, withReturnStep } from './variants.js';

/** How many sets of values the calls of one process are worked out for, where that cannot be done for all at once. */
const MOST_CASES = 64;

/** A call whose effect is known only for some of the values that it may get. */
export interface PartialSummary {
  /** On the values before the call. */
  readonly known: Expr;
  readonly whyUnknown: WhyUnknown;
}

/** A process whose calls are ordinary transitions. With no partial summary, both nets have exactly its runs. */
interface Summarised {
  /** Every run of it is a run of the process: a call does not fire where its effect is unknown. */
  readonly underApproximation: Net;
  /** Every run of the process is a run of it: a call writes any values where its effect is unknown. */
  readonly overApproximation: Net;
  /** By call. */
  readonly partialSummaries: ReadonlyMap<string, PartialSummary>;
}

/** A call whose effect is worked out for one set of values after another. All is in the caller's names. */
interface Cases {
  readonly call: Transition;
  readonly outputs: readonly string[];
  readonly known: Expr[];
  readonly ways: Expr[];
  whyUnknown?: WhyUnknown;
  isGivenUp?: boolean;
}

function exactly(net: Net): Summarised {
  return { underApproximation: net, overApproximation: net, partialSummaries: new Map() };
}

export function withTransitions(net: Net, steps: ReadonlyMap<string, Transition>): Net {
  return steps.size === 0 ? net : { ...net, transitions: net.transitions.map((step) => steps.get(step.name) ?? step) };
}

/** For a model that `resolveCalls` gave. Its methods may throw LimitReached. */
export class Summaries {
  private readonly inputs = new Map<string, Inputs>();
  private readonly effects = new Map<string, Values>();

  /** Only a workflow net can be summarised. */
  constructor(
    readonly calls: CallGraph,
    private readonly isWorkflowNet: (net: Net) => boolean,
  ) {}

  calleeOf({ calls = '' }: Transition): Net {
    return this.calls.net(calls);
  }

  inputsOf(callee: Net): Inputs {
    const known = this.inputs.get(callee.id);
    if (known) return known;
    const ofCall = (call: Transition): [Net, Inputs] | undefined => {
      const inputs = call.calls === undefined ? undefined : this.inputs.get(call.calls);
      return inputs && [this.calleeOf(call), inputs];
    };
    const isNext = callsOf(callee).every(({ calls = '' }) => this.inputs.has(calls));
    for (const net of isNext ? [callee] : this.calls.calleesFirst([callee.id])) {
      cached(this.inputs, net.id, () => (net.invalid ? { read: [], kept: [] } : findInputs(net, ofCall)));
    }
    return lookUp(this.inputs, callee.id);
  }

  /** The values that a call gets in the runs of a net, as conditions on some of its callee's data. */
  valuesAt(caller: Net, call: Transition, data: readonly string[], budget: Budget, among: Expr = TRUE): Values {
    const names = sharedNames(caller, this.calleeOf(call));
    const probe = among === TRUE ? withoutClaims(call) : withGuard(withoutClaims(call), among);
    const inCaller = data.map((name) => lookUp(names, name));
    const { conditions, whyUnknown } = valuesEnabling(caller, probe, inCaller, budget);
    const inCallee = new Map([...names].map(([there, here]) => [here, there]));
    return { conditions: conditions.map((condition) => renamed(condition, inCallee)), whyUnknown };
  }

  /** `observed` are data whose last values matter, even if the net never reads them. */
  of(net: Net, budget: Budget, observed: readonly string[] = []): Summarised {
    const steps = new Map<string, Transition>();
    const open: Cases[] = [];
    let used: ReadonlySet<string> | undefined;
    for (const call of callsOf(net)) {
      const written = call.writes.filter((write) => write.byCallee && typesOf(net).has(write.datum));
      if (written.length === 0) {
        if (call.ensures.length > 0) steps.set(call.name, withoutClaims(call));
        continue;
      }
      const all = written.map((write) => write.datum);
      let effect = this.effectOf(net, call, all, TRUE, budget);
      // An output that nothing reads may take any value.
      const outputs = effect.whyUnknown ? all.filter((name) => (used ??= this.usedBy(net, observed)).has(name)) : all;
      if (outputs.length === 0) effect = { conditions: [TRUE] };
      else if (outputs.length < all.length) effect = this.effectOf(net, call, outputs, TRUE, budget);
      if (effect.whyUnknown) open.push({ call, outputs, known: [], ways: [] });
      else steps.set(call.name, withSummary(net, call, effect.conditions));
    }
    const base = withTransitions(net, steps);
    return open.length === 0 ? exactly(base) : this.byCases(base, open, budget);
  }

  /** The data whose values the net, or a process that it calls, looks at. */
  private usedBy(net: Net, observed: readonly string[]): Set<string> {
    const handed = callsOf(net).flatMap((call) => {
      const names = sharedNames(net, this.calleeOf(call));
      return this.inputsOf(this.calleeOf(call)).read.flatMap((name) => names.get(name) ?? []);
    });
    return new Set([...observed, ...handed, ...net.transitions.flatMap(expressionsOf).flatMap(dataIn)]);
  }

  /** Follows the caller as far as its calls are known, and works them out for the values at which it stops. */
  private byCases(net: Net, open: readonly Cases[], budget: Budget): Summarised {
    const netWith = (waysOf: (cases: Cases) => Expr[]): Net =>
      withTransitions(net, new Map(open.map((each) => [each.call.name, withSummary(net, each.call, waysOf(each))])));
    const underApproximation = (): Net => netWith(({ ways }) => ways);
    let left = MOST_CASES;
    for (let before = Infinity; left < before;) {
      before = left;
      for (const cases of open) {
        if (cases.isGivenUp) continue;
        const { call, outputs, known, ways } = cases;
        const [callee, names] = [this.calleeOf(call), sharedNames(net, this.calleeOf(call))];
        const wanted = [...names.keys()].filter((name) => outputs.includes(lookUp(names, name)));
        const inputs = this.inputsFor(callee, wanted);
        const met = this.valuesAt(underApproximation(), call, inputs, budget, not(anyOf(known)));
        cases.whyUnknown = met.whyUnknown;
        for (const condition of met.conditions) {
          const effect = left > 0 ? this.effectOf(net, call, outputs, condition, budget) : undefined;
          cases.whyUnknown = effect ? effect.whyUnknown : { kind: 'values' };
          cases.isGivenUp = cases.whyUnknown !== undefined;
          if (!effect || cases.isGivenUp) break;
          left--;
          known.push(renamed(condition, names));
          ways.push(...effect.conditions.map((way) => allOf([asOld(renamed(condition, names)), way])));
        }
      }
    }
    const whyUnknown = open.find((cases) => cases.whyUnknown)?.whyUnknown;
    if (!whyUnknown) return exactly(underApproximation());
    // After a call with an unknown effect, any other may get new values. So all these summaries are partial.
    const partialSummaries = new Map<string, PartialSummary>();
    for (const cases of open.toSorted((a, b) => Number(!a.whyUnknown) - Number(!b.whyUnknown))) {
      partialSummaries.set(cases.call.name, { known: anyOf(cases.known), whyUnknown: cases.whyUnknown ?? whyUnknown });
    }
    const overApproximation = netWith(({ ways, known }) => [...ways, not(asOld(anyOf(known)))]);
    return { underApproximation: underApproximation(), overApproximation, partialSummaries };
  }

  private inputsFor(callee: Net, outputs: readonly string[]): string[] {
    const { read, kept } = this.inputsOf(callee);
    return [...new Set([...read, ...kept.filter((name) => outputs.includes(name))])];
  }

  /** The ways in which a call can leave `outputs`, from the callee's inputs that satisfy `from`. */
  private effectOf(caller: Net, call: Transition, outputs: readonly string[], from: Expr, budget: Budget): Values {
    const callee = this.calleeOf(call);
    const names = sharedNames(caller, callee);
    const wanted = [...names].filter(([, here]) => outputs.includes(here)).map(([there]) => there);
    const { conditions, whyUnknown } = cached(this.effects, JSON.stringify([callee.id, wanted, from]), () => {
      const effect = this.effectOfCallee(callee, wanted, from, budget);
      // Throws if the time is up, so that a result that was cut short is not cached.
      budget.checkLimits();
      return effect;
    });
    return { conditions: conditions.map((condition) => renamed(condition, names)), whyUnknown };
  }

  private effectOfCallee(callee: Net, outputs: readonly string[], from: Expr, budget: Budget): Values {
    if (callee.invalid || this.calls.isRecursive(callee.id) || !this.isWorkflowNet(callee)) {
      return { conditions: [], whyUnknown: { kind: 'values' } };
    }
    const inputs = this.inputsFor(callee, outputs);
    const formulas = from === TRUE ? this.asFormulas(callee, inputs, outputs, budget) : undefined;
    if (formulas) return { conditions: formulas };
    const written = new Set(callee.transitions.flatMap(({ writes }) => writes.map((write) => write.datum)));
    const copies = new Map(
      inputs.filter((name) => written.has(name)).map((name) => [name, freshName(callee, `${name} before the call`)]),
    );
    const { underApproximation, partialSummaries } = this.of(withInputs(callee, inputs, from, copies), budget, outputs);
    for (const { whyUnknown } of partialSummaries.values()) return { conditions: [], whyUnknown };
    const { net, last } = withReturnStep(underApproximation);
    const before = new Map(inputs.map((name) => [copies.get(name) ?? name, name]));
    // There are too many inputs to try one by one. `byCases` later tries those that the caller reaches.
    const mostSingles = from === TRUE && inputs.length > 0 ? 0 : undefined;
    const { conditions, whyUnknown } = valuesEnabling(net, last, [...outputs, ...before.keys()], budget, mostSingles);
    const related = (part: Expr): Expr => {
      const input = part.kind === 'datum' ? before.get(part.name) : undefined;
      return input === undefined ? part : asOld(datum(input));
    };
    return { conditions: conditions.map((condition) => rewrite(condition, related)), whyUnknown };
  }

  /** Only for a callee that multiplies data, since sets of values are linear. */
  private asFormulas(
    callee: Net,
    inputs: readonly string[],
    outputs: readonly string[],
    budget: Budget,
  ): Expr[] | undefined {
    const involved = [callee.id, ...this.calls.calleesOf(callee.id)].map((id) => this.calls.net(id));
    if (!involved.some(({ transitions }) => transitions.flatMap(expressionsOf).some(isNonlinear))) return undefined;
    const { underApproximation, partialSummaries } = this.of(withInputs(callee, inputs, TRUE), budget, outputs);
    return partialSummaries.size === 0 ? formulasOf(underApproximation, inputs, outputs, budget) : undefined;
  }
}
