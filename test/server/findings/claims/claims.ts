// The clauses of messages and notes that can be checked, each with the test of whether it is true.
import { bagOf, covers, minus, sameBag } from '../../../../language/net/bag.js';
import { allOf, dataIn } from '../../../../language/net/expression.js';
import { printExpr } from '../../../../language/net/notation.js';
import { every, negated, type Answer } from '../../../support/futures.js';
import { firingsOf, initialStates, keyOf, total, type State } from '../../../support/reference-firing.js';
import { canFinish } from '../../../support/reference.js';
import { bagIn, holdsBag, isMarked, parseBag, parseList, type Evidence } from './evidence.js';

const ITEM = String.raw`(?:\d+ tokens?|\d+ \* \w+|\w+)`;
const listOf = (item: string) => String.raw`(${item}(?:(?:, | and | or )(?:\d+ more|${item}))*)`;
const WORDS = {
  STEPS: listOf(String.raw`\b[A-Za-z]\w*`),
  STEP: String.raw`\b([A-Za-z]\w*)`,
  PLACES: listOf('`\\w+`'),
  PLACE: '`(\\w+)`',
  BAG: `(${ITEM}(?: & ${ITEM})*)`,
  VALUES: listOf(String.raw`\w+ = (?:"[^"]*"|-?\w+(?:[./]\d+)?)`),
};

export interface Claim {
  /** With STEP, STEPS, PLACE, PLACES, BAG and VALUES for what is passed to `isTrue`. */
  readonly clause: string;
  readonly pattern: RegExp;
  /** A claim about the text holds even where the finding's run stops at another error. */
  readonly about: 'text' | 'run' | 'every case';
  readonly isTrue: (evidence: Evidence, ...said: string[]) => Answer;
}

function claims(about: Claim['about'], table: Record<string, Claim['isTrue']>): Claim[] {
  return Object.entries(table).map(([clause, isTrue]) => {
    const source = clause.replace(/STEPS|STEP|PLACES|PLACE|BAG|VALUES/g, (word) => WORDS[word]);
    return { clause, pattern: new RegExp(source, 'g'), about, isTrue };
  });
}

const hasBag = (arc, bag: string) => arc?.bags.some((each) => sameBag(each, parseBag(bag))) ?? false;
const conditionOf = (e: Evidence, step: string) => allOf(e.step(step).in.flatMap(({ when }) => when ?? []));
const writersOf = (e: Evidence, data: string[]) =>
  e.net.transitions.filter(({ writes }) => writes.some(({ datum }) => data.includes(datum))).map(({ name }) => name);
const neverAgain = (e: Evidence, steps: string[]) => negated(e.future.fires(steps));
const isEnabled = (step: string) => (_: State, firings) => firings.some((firing) => firing.step.transition === step);
const waiterOf = (e: Evidence): string => e.finding.anchor['transition'];

/** What the run has put in a place, or left there at first, firing by firing. */
function deliveriesTo(e: Evidence, place: string) {
  return e.finding.run!.steps.flatMap((step, index) => {
    const { in: arcs, clears } = e.step(step.transition);
    const taken = arcs.findIndex((arc) => arc.place === place);
    const before = minus(bagIn(e.states[index], place), taken < 0 ? [] : arcs[taken].bags[step.takes?.[taken] ?? 0]);
    const bag = minus(bagIn(e.states[index + 1], place), clears.includes(place) ? [] : before);
    return bag.length > 0 ? [{ giver: step.transition, bag }] : [];
  });
}

/** Searches the fullest states first, for one that holds more than any bound that a small net could have. */
function grows(e: Evidence, place: string): Answer {
  const goal = total(e.state, place) + 8;
  const seen = new Set<string>();
  for (let open = [e.state]; open.length > 0;) {
    const state = open.shift()!;
    if (total(state, place) >= goal) return true;
    if (seen.size > 1000) return undefined;
    const next = firingsOf(e.net, state).flatMap((firing) => firing.state ?? []);
    const fresh = next.filter((each) => !seen.has(keyOf(each)) && seen.add(keyOf(each)));
    open = [...open, ...fresh].sort((a, b) => total(b, place) - total(a, place));
  }
  return false;
}

/** The places and steps that arcs lead to from a node, itself included. */
function nodesAfter(e: Evidence, from: string[]): Set<string> {
  const nodes = new Set(from);
  for (const node of nodes)
    for (const next of e.step(node)?.out.map(({ place }) => place) ?? e.stepsAt('in', node)) nodes.add(next);
  return nodes;
}

const placesOfKind = (e: Evidence, kind: string) => e.net.places.filter((p) => p.kind === kind).map(({ name }) => name);

const OF_THE_TEXT = claims('text', {
  '^STEP gives BAG to PLACE$': (e, step, bag, place) => hasBag(e.arc(step, 'out', place), bag),
  '^STEP takes BAG from (?:the pool )?PLACE': (e, step, bag, place) => hasBag(e.arc(step, 'in', place), bag),
  'STEP (?:also leads to|leads back to|leads on to|puts work in|starts a branch in) PLACE': (e, step, place) =>
    e.arc(step, 'out', place) !== undefined,
  'STEPS delivers? (?:only )?BAG to PLACE': (e, steps, bag, place) =>
    parseList(steps).every((step) => hasBag(e.arc(step, 'out', place), bag)),
  '^STEP needs BAG, but (?!takes from)': (e, step, bag) =>
    e.arc(step, 'in', e.where)?.bags.some((each) => covers(each, parseBag(bag))) ?? false,
  'STEP takes only BAG[,.]': (e, step, bag) => hasBag(e.arc(step, 'in', e.where), bag),
  'a case must end with (?:only )?BAG in PLACE': (e, bag, place) => sameBag(e.place(place).bag, parseBag(bag)),
  '(?:the pool PLACE holds|a case starts with) (?:only )?BAG(?: in PLACE)?': (e, pool, bag, start) =>
    sameBag(e.place(pool ?? start).bag, parseBag(bag)),
  '^STEP (?:needs|goes this way when) (\\(?\\w+ [<>=!]=? [^,]*|not \\w+)$': (e, step, said) =>
    printExpr(conditionOf(e, step)) === said ||
    [...e.step(step).in, ...e.step(step).out].some(({ when }) => when && printExpr(when) === said),
  '^STEP writes STEP$': (e, step, datum) => datum === 'it' || writersOf(e, [datum]).includes(step),
  '^STEP is the way to STEP$': (e, step, waiter) => nodesAfter(e, [step]).has(waiter),
  'STEP passes work on, but also leads back': (e, step) =>
    e.step(step).out.length > 1 &&
    nodesAfter(
      e,
      e.step(step).out.map(({ place }) => place),
    ).has(step),
  'crosses into the other branch at PLACE': (e, place) => e.stepsAt('out', place).length > 1,
  'merged in PLACE': (e, place) => e.stepsAt('out', place).length > 1,
  'STEP starts (?:are merged|parallel branches|branches in parallel)': (e, step) =>
    e.step(step).out.filter(({ place }) => e.place(place).kind !== 'pool').length > 1,
  'from the pool PLACE, and nothing gives it back': (e, pool) => e.stepsAt('out', pool).length === 0,
  '[Nn]othing writes STEPS in this process': (e, data) => writersOf(e, parseList(data)).length === 0,
  'no step before it writes STEPS': (e, data) =>
    writersOf(e, parseList(data)).every(
      (step) =>
        !nodesAfter(
          e,
          e.step(step).out.map(({ place }) => place),
        ).has(waiterOf(e)),
    ),
  'STEP comes before it, and does not write STEPS': (e, step, data) =>
    nodesAfter(e, [step]).has(waiterOf(e)) && !writersOf(e, parseList(data)).includes(step),
  '^Two ways are open for VALUES: STEP needs .* and STEP needs': (e, values, ...steps) =>
    initialStates({ ...e.net, data: e.net.data.map(({ name, type }) => ({ name, type })) }, 2000)
      ?.filter((state) => e.hasValues(state, values))
      .every((state) => steps.every((step) => e.mayHold(conditionOf(e, step), step, state))),
  'STEP neither passes it on nor gives it back': (e, step) =>
    e.step(step).out.every(({ bags }) =>
      bags.some(
        (bag) =>
          !covers(
            bag,
            e.place(e.where).bag.map((item) => ({ ...item, count: 1 })),
          ),
      ),
    ),
  'reads STEP, which nothing writes': (e, datum) => writersOf(e, [datum]).length === 0,
  'STEP is performed by STEP': (e, step, role) => (e.step(step).by ?? '') === role,
  'Together PLACES are an empty siphon': (e, said) => {
    const places = parseList(said);
    const givers = places.flatMap((place) => e.stepsAt('out', place));
    return givers.every((step) => places.some((place) => e.arc(step, 'in', place)));
  },
  'writes STEP, but nothing reads it': (e, datum) =>
    e.net.transitions.every(
      (step) =>
        !step.reads.includes(datum) &&
        [...step.in, ...step.out, ...step.unless].every(({ when }) => !when || !dataIn(when).includes(datum)) &&
        [...step.requires, ...step.writes.flatMap(({ value }) => value ?? [])].every((x) => !dataIn(x).includes(datum)),
    ),
  '[Nn]othing leads into (?:the end )?PLACE': (e, place) => e.stepsAt('out', place).length === 0,
  'Nothing takes from (?:the \\w+ )?PLACE': (e, place) => e.stepsAt('in', place).length === 0,
  'stays for ever': (e) => e.net.transitions.every(({ clears }) => !clears.includes(e.where)),
  'Nothing follows STEP': (e, step) => e.step(step).out.every(({ place }) => e.place(place).kind === 'pool'),
  '[Nn]othing leads to STEP': (e, step) =>
    e.step(step)?.in.every(({ place }) => e.place(place).kind === 'pool') ?? false,
  '`?STEP`? is connected to nothing': (e, node) =>
    (e.step(node) ? [...e.step(node).in, ...e.step(node).out] : [...e.stepsAt('in', node), ...e.stepsAt('out', node)])
      .length === 0,
  'way leads from the start to STEPS(?:, so|$)': (e, steps) =>
    !parseList(steps).some((step) => nodesAfter(e, placesOfKind(e, 'start')).has(step)),
  'The loop through STEPS has no way out': (e, said) => {
    const steps = parseList(said);
    return steps.every((step) => {
      const after = nodesAfter(
        e,
        e.step(step).out.map(({ place }) => place),
      );
      return steps.every((other) => after.has(other)) && !placesOfKind(e, 'end').some((end) => after.has(end));
    });
  },
  'STEP takes from PLACE, which comes only after it': (e, step, place) =>
    nodesAfter(e, [step]).has(place) && !nodesAfter(e, placesOfKind(e, 'start')).has(place),
  'STEP leads back into the start, PLACE': (e, step, place) => e.arc(step, 'out', place) !== undefined,
  'STEP takes from the end, PLACE': (e, step, place) => e.arc(step, 'in', place) !== undefined,
});

const OF_THE_RUN = claims('run', {
  'never finish|cannot finish properly|(?:the case|this way) stops': (e) => negated(canFinish(e.net, e.state, 400)),

  '^\\w+ (?:needs|asks for) .*the case stops there': (e) => e.future.never((state) => !isMarked(state, e.where)),
  'STEPS delivers? (?:only )?BAG in all to PLACE': (e, steps, bag, place) => {
    const own = deliveriesTo(e, place).filter(({ giver }) => /more$/.test(steps) || parseList(steps).includes(giver));
    return covers(bagOf(own.flatMap((delivery) => delivery.bag)), parseBag(bag));
  },
  '^BAG is left behind in PLACE': (e, bag, place) =>
    e.future.never((state) => parseBag(bag).every(({ token }) => !state.tokens.get(place)?.has(token))),
  'is left with BAG too many': (e, bag) => e.future.never((state) => !holdsBag(state, e.where, parseBag(bag))),
  'STEP and what follows it run more than once': (e, step) => e.canRunTwice([step]),
  'but the work in PLACES is handed to STEPS': (e) =>
    firingsOf(e.net, e.state).some(
      ({ step, faults }) => step.transition === waiterOf(e) && faults.includes('wrong-performer'),
    ) || undefined,
  'PLACE is left with BAG instead of BAG': (e, pool, held, bag) =>
    sameBag(e.place(pool).bag, parseBag(bag)) && e.future.ever((state) => sameBag(bagIn(state, pool), parseBag(held))),
  'STEP takes BAG from the pool PLACE, and the case goes on without STEPS giving': (e, _step, _bag, pool) =>
    e.future.never((state) => covers(bagIn(state, pool), e.place(pool).bag)),
  'STEP gives back BAG': (e, step, bag) => e.timesRun([step]) > 0 && hasBag(e.arc(step, 'out', e.where), bag),
  'to the pool PLACE, which is more than the case has borrowed': (e, pool) =>
    e.future.ever((state) => !covers(e.place(pool).bag, bagIn(state, pool))),

  'STEP gets the same case twice': (e, step) => e.canRunTwice(step === 'follows' ? e.stepsAt('in', e.where) : [step]),
  'the case ends twice|the same case arrives there twice': (e) => deliveriesTo(e, e.where).length > 1,
  'the same case arrives in PLACE twice': (e, place) => deliveriesTo(e, place).length > 1,
  'the same case goes on from there more than once': (e) => e.canRunTwice(e.stepsAt('in', e.where)),
  'STEP starts the other again': (e, step) => e.timesRun([step]) > 1,
  'STEP then waits for ever for PLACE': (e, step, place) => e.future.never((state) => e.isSupplied(step, state, place)),
  'once from STEP and once from STEP': (e, ...steps) =>
    steps.every((step) => deliveriesTo(e, e.where).some(({ giver }) => giver === step)),
  'can end in PLACE with work left behind in PLACE': (e, end, left) =>
    isMarked(e.state, end) && e.future.never((state) => !isMarked(state, left)),
  'so STEP never collects it': (e, step) => neverAgain(e, [step]),

  'piles up in PLACE without limit': grows,
  'STEPS can run again and again': (e, steps) => every(parseList(steps).map((step) => e.future.fires([step], 2))),
  'each time STEP adds BAG': (e, step, bag) => hasBag(e.arc(step === 'it' ? waiterOf(e) : step, 'out', e.where), bag),

  '^STEPS waits? for (?:ever|each other)': (e, said) => {
    const steps = parseList(said);
    const hasWork = (step) => e.future.ever((state) => e.step(step).in.some(({ place }) => isMarked(state, place)));
    return every([neverAgain(e, steps), ...steps.map(hasWork)]);
  },
  'STEP needs PLACE as well as PLACE': (e, said, lacked, held) => {
    const step = said === 'it' ? waiterOf(e) : said === 'out' ? undefined : said;
    return step === undefined
      ? undefined
      : e.future.ever((state) => !e.isSupplied(step, state, lacked) && isMarked(state, held));
  },
  'it needs (?:BAG (?:in|from) )?PLACE(?: as well as `\\w+`)?, which never comes\\.': (e, _bag, place) =>
    e.future.never((state) => e.isSupplied(waiterOf(e), state, place)),
  'it has run before, and PLACE is not filled again': (e, place) =>
    e.timesRun([waiterOf(e)]) > 0 && e.future.never((state) => e.isSupplied(waiterOf(e), state, place)),
  'STEP does not send work to PLACE': (e, step, place) =>
    e.steps.some((name, at) => name === step && total(e.states[at + 1], place) <= total(e.states[at], place)),
  'STEP is the last to hold it, and does not give it back': (e, step) =>
    e.timesRun([step]) > deliveriesTo(e, e.where).filter(({ giver }) => giver === step).length,
  'STEP is chosen instead of STEP': (e, chosen, other) =>
    e.timesRun([chosen]) > 0 && e.step(chosen).in.some(({ place }) => e.arc(other, 'in', place)),
  'STEP (?:has taken|takes) the work from PLACE': (e, step, place) =>
    e.timesRun([step]) > 0 && e.arc(step, 'in', place) !== undefined,
  'STEP (?:has cancelled|cancels) the work in PLACE': (e, step, place) =>
    e.timesRun([step]) > 0 && e.step(step).clears.includes(place),
  'is held back while there is work in PLACE': (e, place) => e.future.ever((state) => isMarked(state, place)),
  'work in PLACE, and that work never leaves': (e, place) => e.future.never((state) => !isMarked(state, place)),
  'PLACE, which holds at most (\\d+)': (e, place, most) => e.place(place).capacity === Number(most),

  'can go round STEPS for ever': (e, steps) => every(parseList(steps).map((step) => e.future.fires([step], 4))),
  'the way out, STEP, ': (e, step) => neverAgain(e, [step]),
  'the way out, STEP, needs .*, which the loop never brings about': (e, step) =>
    e.future.never((state) => e.isSupplied(step, state) && e.mayHold(conditionOf(e, step), step, state)),
  'but VALUES and nothing in the loop writes STEPS': (e, values, data) =>
    e.hasValues(e.state, values) && neverAgain(e, writersOf(e, parseList(data))),

  '^Nothing handles VALUES: .* the case stops in PLACE': (e, values, place) =>
    e.hasValues(e.state, values) && isMarked(e.state, place) && neverAgain(e, e.stepsAt('in', place)),
  '^No way on is ever open: .* the case stops in PLACE': (e, place) => neverAgain(e, e.stepsAt('in', place)),
  '^Nothing handles VALUES: STEP passes the work on only when': (e, values, step) =>
    e.step(step).out.every(({ when, place }) => when || e.place(place).kind === 'pool') &&
    e.steps.some((name, index) => name === step && e.hasValues(e.states[index + 1], values)),
  'may perform STEP, so the case stops there': (e, step) => neverAgain(e, [step]),
  '([\\w#]+) performed STEP': (e, actor, step) =>
    actor === 'is' ? undefined : e.finding.run!.steps.findLast((each) => each.transition === step)?.actor === actor,
  'STEP has not run': (e, step) => e.timesRun([step]) === 0,

  '^STEP requires (.*), but nothing before it makes sure': (e, step, said) =>
    e.step(step).requires.some((clause) => printExpr(clause) === said) &&
    firingsOf(e.net, e.state).some((f) => f.step.transition === step && f.faults.includes('unmet-requirement')),
  'a case can get there with VALUES(?: from STEP)?': (e, values, writer) =>
    e.hasValues(e.state, values) &&
    (!writer || e.steps.findLast((step) => writersOf(e, [values.split(' ')[0]]).includes(step)) === writer),
  '^STEP can take \\w+ out of its range [^:]*: (?:with VALUES, )?': (e, step, values = '') =>
    e.hasValues(e.state, values) &&
    firingsOf(e.net, e.state).some((f) => f.step.transition === step && f.faults.includes('out-of-range')),

  '^STEP (?:and STEP both write|writes \\w+ while STEP can read)': (e, first, writer, reader) => {
    const precedes = (a: string, b: string): Answer => {
      const after = firingsOf(e.net, e.state).filter(({ step, state }) => step.transition === a && state);
      const answers = after.map(({ state }) => e.from(state!).fires([b]));
      return negated(every(answers.map(negated)));
    };
    return every([precedes(first, writer ?? reader), precedes(writer ?? reader, first)]);
  },
});

const OF_EVERY_CASE = claims('every case', {
  'STEP can never run(?:, nor can STEPS)?': (e, step, others) =>
    every([step, ...(others ? parseList(others) : [])].map((name) => e.whole.never(isEnabled(name)))),
  'may perform STEP, so it never runs': (e, step) =>
    e.whole.never((state) => e.isSupplied(step, state) && e.mayHold(conditionOf(e, step), step, state)),
  'no work ever comes to PLACES': (e, places) =>
    e.whole.never((state) => parseList(places).some((place) => isMarked(state, place))),
  'work comes to PLACES only when ': (e, places) =>
    e.whole.never((state) => parseList(places).some((place) => isMarked(state, place))),
  'which never holds for a case in PLACES': (e, places) =>
    e.whole.never(
      (state) =>
        parseList(places).every((place) => isMarked(state, place)) &&
        e.mayHold(conditionOf(e, waiterOf(e)), waiterOf(e), state),
    ),
  'whenever its turn comes, work in PLACE holds it back': (e, place) =>
    e.whole.never((state) => e.isSupplied(waiterOf(e), state) && !isMarked(state, place)),
  'PLACE is filled only once it has run': (e, place) =>
    e.wholeWithout([waiterOf(e)]).never((state) => isMarked(state, place)),
  'PLACE(?: is connected to nothing)?, so no case ever gets there': (e, place) =>
    e.whole.never((state) => isMarked(state, place)),
  'so VALUES throughout': (e, values) => e.whole.never((state) => !e.hasValues(state, values)),
  '^STEP can read STEP before': (e, reader, datum) => e.wholeWithout(writersOf(e, [datum])).ever(isEnabled(reader)),
});

export const CLAIMS = [...OF_THE_TEXT, ...OF_THE_RUN, ...OF_EVERY_CASE];
