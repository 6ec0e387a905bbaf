import { closure } from '../net/collections.js';
import { deepCopy } from '../net/deep-copy.js';
import type { InputLimits } from '../net/limits.js';
import { makeNet, type DataType, type Net } from '../net/net.js';
import { quoted } from '../net/notation.js';
import { Report } from '../formats/report.js';
import type { Format, Input, Problem, Source } from '../formats/source.js';
import { capitalised } from '../net/words.js';
import { noteInexactCallees, resolveCallees } from './calls/resolve.js';
import { markSwitchedOff, markUnconnected } from './cut-off.js';
import { checkDeployment } from './deployment.js';
import { applyEngines, withoutWaitsInUnknownEngines } from './execution.js';
import { boundSideThreads, separateSharedEnds } from './threads.js';
import { readConditions, type ConditionContext } from './data/conditions.js';
import { NetBuilder } from './lowering/builder.js';
import { guessAtConditions, noteAssumedRanges, noteUnconditionalChoices, noteWholeNumbers } from './data/guesses.js';
import { locate } from './lowering/elements.js';
import { Messages } from './messages.js';
import { nodesIn, scopesIn, type Diagram, type WrittenDiagram } from './model.js';
import { lowerPools } from './lowering/pools.js';
import { normalise } from './normalise.js';
import { Structure } from './structure.js';
import { Lowering } from './lowering/lowering.js';
import { assumeWriters } from './data/writers.js';

type Options = Pick<Input, 'strict' | 'engine'>;

/** A diagram after all that can make it invalid has been looked at. */
interface Validated {
  readonly diagram: Diagram;
  readonly report: Report;
  readonly builder: NetBuilder;
  readonly structure: Structure;
}

/**
 * Lowers a file's diagrams to nets, and leaves them as they are. `problems` are those that lie in none of them.
 */
export function sourceOfDiagrams(
  format: Format,
  diagrams: readonly WrittenDiagram[],
  problems: readonly Problem[],
  { nesting }: InputLimits,
  options: Options = {},
): Source {
  // The passes rewrite and annotate this copy. All are copied at once, since diagrams can share variables.
  const copies = deepCopy(diagrams) as readonly Diagram[];
  const validated = copies.map((copy) => validate(copy, nesting, options));
  const calleeOf = resolveCallees(validated);
  const lowered = new Map(
    validated.map((entry) => [
      entry.diagram.id,
      { ...entry, net: lower(entry, calleeOf, format, options.strict === true) },
    ]),
  );
  noteInexactCallees(validated);
  const own = validated.flatMap(({ diagram, report }) => (diagram.imported ? [] : report.problems));
  const nets = [...lowered.values()].map(({ net }) => net);
  // A process of another file that is checked as a plain task has no place in the model.
  const used = closure(
    nets.filter(({ imported }) => !imported),
    ({ transitions }) => transitions.flatMap(({ calls }) => lowered.get(calls ?? '')?.net ?? []),
  );
  return {
    format,
    diagrams,
    model: { nets: nets.filter((net) => used.has(net)) },
    problems: [...problems, ...own].sort((a, b) => a.span.start - b.span.start),
    locate(process, anchor) {
      const entry = lowered.get(process);
      return entry ? (locate(entry.net, anchor, entry.builder) ?? entry.diagram.span) : { start: 0, end: 0 };
    },
    locateElement: (process, element) => lowered.get(process)?.builder.elements.find(element)?.span,
  };
}

function validate(diagram: Diagram, nesting: number, { strict = false, engine }: Options): Validated {
  const { pools } = diagram;
  const report = new Report(diagram.id);
  for (const { code, message, span, related } of diagram.problems) report.add(code, message, span, related);
  normalise(diagram, report);
  const structure = new Structure(pools);
  // A flow that dangles leaves elements unconnected, and its own error says enough.
  if (!strict && !report.failed) markUnconnected(structure, report);
  const builder = new NetBuilder();
  const context: ConditionContext = {
    structure,
    report,
    nesting,
    unread: [],
    variables: builder.variables,
    nameOf: (variable) => builder.nameOf(variable),
  };
  for (const pool of pools) {
    for (const variable of pool.variables.values()) if (variable.local) builder.nameOf(variable);
    assumeWriters(readConditions(pool, context), context);
  }
  guessAtConditions(context.unread, context);
  noteWholeNumbers(structure, builder.variables);
  noteAssumedRanges(structure, builder.variables);
  markSwitchedOff(structure, report);
  checkDeployment(structure, report, strict && engine === undefined);
  const messages = new Messages(diagram.messages, structure, report);
  noteUnconditionalChoices(structure, messages);
  checkStarts(diagram, structure, messages, report);
  return { diagram, report, builder, structure };
}

function lower(
  { diagram, report, builder }: Validated,
  calleeOf: (pool: string) => string | undefined,
  format: Format,
  strict: boolean,
): Net {
  const { id, name, imported } = diagram;
  const identity = { id, ...(imported && { imported }) };
  if (!report.failed) {
    const awaited = applyEngines(diagram, report);
    const messages = strict ? awaited : withoutWaitsInUnknownEngines(diagram.pools, awaited);
    const typeOf = (datum: string): DataType | undefined => builder.variables.get(datum)?.type;
    if (!strict && format === 'bpmn') separateSharedEnds({ ...diagram, messages }, typeOf);
    if (!strict) boundSideThreads({ ...diagram, messages }, typeOf);
    const structure = new Structure(diagram.pools);
    // What is wrong with the message flows has been reported.
    lowerPools(diagram, new Lowering(builder, structure, new Messages(messages, structure, new Report(id))));
  }
  const reached = diagram.pools.flatMap(nodesIn).filter(({ cutOff }) => !cutOff);
  for (const approximations of new Set(reached.map((node) => node.approximations))) {
    for (const { clause, span, harmless } of approximations)
      if (!harmless) report.add('approximated-import', `${capitalised(clause)}.`, span);
  }
  return makeNet(name, { ...identity, ...(report.failed ? { invalid: true } : builder.build(calleeOf)) });
}

function checkStarts({ pools, span }: Diagram, structure: Structure, messages: Messages, report: Report): void {
  for (const pool of pools) {
    for (const scope of scopesIn(pool)) {
      const owner = structure.ownerOf(scope);
      if (scope.nodes.some(({ kind, instantiates }) => kind === 'start' || (instantiates && !owner?.triggered)))
        continue;
      if (!owner?.triggered && structure.implicitStarts(scope).length > 0) continue;
      const what = owner ? capitalised(structure.say(owner)) : quoted(pool.name);
      const message = `${what} cannot start: it has no start event${owner?.triggered ? '' : ', and no activity that could come first'}.`;
      report.add('not-a-workflow-net', message, (owner ?? pool).span);
    }
  }
  if (!pools.some((pool) => messages.startsByItself(pool))) {
    report.add(
      'not-a-workflow-net',
      'Nothing can start: each pool waits for a message from another to start it.',
      span,
    );
  }
}
