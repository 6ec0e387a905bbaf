import { UniqueNames } from '../../net/unique-names.js';
import { quoted } from '../../net/notation.js';
import { diagramsOf } from '../../flow/reading/diagrams.js';
import type { FlowNode, MessageFlow } from '../../flow/model.js';
import { tidy } from '../tidy.js';
import { looseMessage } from '../../flow/reading/remarks.js';
import { sourceOfDiagrams } from '../../flow/lower.js';
import { unreadable, type Input, type Problem, type Reader, type Source } from '../source.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { findCallers, followCalls, type ReadFile } from './calls.js';
import { loadFeel } from '../conditions/parse.js';
import { hasFeel } from './dialect.js';
import { detectEngine } from './engine.js';
import { withFixes } from './fix/propose.js';
import { Lookup } from './lookup.js';
import { is, readDocument, type Document, type Element } from './moddle.js';
import { whyTooDeep } from './nesting.js';
import { readProcess, type Shared } from './process.js';

export const readBpmn: Reader = async (input) => {
  const parsed = parseXml(input.text, input.limits);
  // A callee in another file may have FEEL too.
  const mayCallOut = input.project !== undefined && input.text.includes('callActivity');
  if (parsed.root && (mayCallOut || hasFeel(parsed.root))) await loadFeel();
  return withFixes(readParsedBpmn(input, parsed), input);
};

/** The parser of FEEL must be loaded, if this file or one that it calls has any. */
export function readParsedBpmn(input: Input, { root, problem }: ReturnType<typeof parseXml>): Source {
  const { path, limits, project } = input;
  if (!root) return unreadable('bpmn', problem);
  if (root.name !== 'definitions') {
    const message = `The file is not BPMN: its root element is ${quoted(root.qualifiedName)}.`;
    return unreadable('bpmn', { code: 'syntax', message, span: root.tag });
  }
  const tooDeep = whyTooDeep(root, limits);
  if (tooDeep) return unreadable('bpmn', tooDeep);
  const names = new UniqueNames();
  const own = readFile(root, path, input, names);
  const imported = followCalls(own, project, (file) => {
    const other = parseXml(file.text, limits).root;
    const read = other && !whyTooDeep(other, limits) ? readFile(other, file.path, input, names) : undefined;
    // What makes its file invalid as a whole does so to each process in it.
    return (
      read && {
        ...read,
        diagrams: read.diagrams.map((each) => ({ ...each, problems: [...each.problems, ...read.problems] })),
      }
    );
  });
  for (const pool of own.diagrams.flatMap(({ pools }) => pools)) findCallers(pool, own, input);
  return sourceOfDiagrams('bpmn', [...own.diagrams, ...imported], own.problems, limits, input);
}

/** `path` is the input's own, or that of a file with a callee. `problems` are those that lie in no diagram. */
function readFile(
  root: XmlElement,
  path: string,
  input: Input,
  names: UniqueNames,
): ReadFile & { readonly problems: readonly Problem[] } {
  const { engine } = input;
  const isDeployed = root.childrenNamed('process').some((process) => detectEngine(process, engine) !== 'standard');
  const document = readDocument(root, isDeployed || input.strict === true);
  const { definitions, problems, xmlOf } = document;
  const roots = definitions.rootElements ?? [];
  const attribute = (element: Element | undefined, name: string): string | undefined =>
    element && tidy(xmlOf(element).attribute(name));
  const idPrefix = path === input.path ? '' : `${path}#`;
  const callables = new Map(
    roots
      .filter((element) => is(element, 'CallableElement'))
      .map((element) => {
        const id = attribute(element, 'id') ?? '';
        return [id, is(element, 'Process') ? idPrefix + id : undefined];
      }),
  );
  const lookup = new Lookup(input.limits, (kind, id) => input.project?.find(kind, id, path) ?? []);
  const shared: Shared = { document, nodes: new Map(), stores: new Map(), calls: new Map(), engine, idPrefix, lookup };
  const participants = new Map(
    roots.flatMap(({ participants = [] }) => participants).map((participant) => [participant.processRef, participant]),
  );

  for (const choreography of roots.filter((element) => is(element, 'Choreography'))) {
    problems.push({
      code: 'approximated-import',
      message: 'A choreography is not checked.',
      span: xmlOf(choreography).tag,
    });
  }

  const read = roots
    .filter((element) => is(element, 'Process'))
    .flatMap((process) => {
      const participant = participants.get(process);
      const name =
        attribute(participant, 'name') ?? attribute(process, 'name') ?? attribute(process, 'id') ?? 'process';
      const entry = readProcess(process, name, shared);
      const several = participant?.participantMultiplicity;
      if (several && (several.maximum ?? 2) !== 1 && entry.pool.nodes.length > 0) {
        const message = `The pool ${quoted(name)} has several instances, and is checked as one.`;
        problems.push({ code: 'approximated-import', message, span: xmlOf(several).tag });
      }
      // An empty pool is a party whose inside is left open.
      return participant && entry.pool.nodes.length + entry.problems.length === 0 ? [] : entry;
    });
  const messages = roots
    .flatMap(({ messageFlows = [] }) => messageFlows)
    .map((flow) => readMessage(flow, shared.nodes, document));
  return { path, diagrams: diagramsOf(read, messages, names, problems), calls: shared.calls, callables, problems };
}

function readMessage(
  flow: Element,
  nodes: ReadonlyMap<Element | undefined, FlowNode>,
  document: Document,
): MessageFlow {
  const xml = document.xmlOf(flow);
  const [source] = [flow.sourceRef].flat();
  if (!source || !flow.targetRef) document.problems.push(looseMessage(source ? 'target' : 'source', xml.tag));
  const id = tidy(xml.attribute('id')) ?? '';
  return { id, source: nodes.get(source), target: nodes.get(flow.targetRef), span: xml.tag };
}
