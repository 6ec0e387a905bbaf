// What is the same in every XML format: the id of the element at a position, and the comments that silence warnings.
import { codesIgnoredBy } from '../../net/codes.js';
import { firstAfter, type Input, type Source, type Span } from '../source.js';
import type { XmlElement } from './element.js';
import { parseXml } from './parse.js';

const COMMENT = /<!--([^]*?)-->/g;
/** Their children are what a modeller draws. What lies deeper, such as a condition, is a part of one of those. */
const CONTAINERS = new Set([
  ...['definitions', 'collaboration', 'process', 'subProcess', 'adHocSubProcess', 'transaction', 'laneSet'],
  ...['pnml', 'net', 'page'],
  ...['WorkflowProcesses', 'ActivitySets', 'Activities', 'Transitions', 'DataFields', 'FormalParameters'],
  ...['Pools', 'MessageFlows'],
]);

/** The text is parsed again, but only once a question needs it. */
export function annotationsOf({ text, limits }: Input): Required<Pick<Source, 'elementAt' | 'ignores'>> {
  let parsed: ReturnType<typeof parseXml> | undefined;
  const around = (span: Span): XmlElement[] => elementsAround((parsed ??= parseXml(text, limits)).root, span.start);
  const hasDirectives = text.includes('wfn-ignore');
  return {
    elementAt: (span) =>
      around(span)
        .filter(({ parent }) => parent && CONTAINERS.has(parent.name))
        .map(({ attributes }) => (attributes.id ?? attributes.Id)?.trim())
        .findLast(Boolean),
    ignores: (code, span) => hasDirectives && around(span).some((element) => codesBefore(element, text).includes(code)),
  };
}

/** The outermost first. */
export function elementsAround(root: XmlElement | undefined, offset: number): XmlElement[] {
  const found: XmlElement[] = [];
  for (let at = root; at && at.start <= offset && offset < at.end; at = at.children[childAfter(at, offset)]) {
    found.push(at);
  }
  return found;
}

/** The index of the first child that ends after an offset. */
const childAfter = ({ children }: XmlElement, offset: number): number => firstAfter(children, offset, (child) => child);

/** The warnings that the comments right before an element name. */
function codesBefore({ parent, start }: XmlElement, text: string): string[] {
  const from = parent ? (parent.children[childAfter(parent, start) - 1] ?? parent.tag).end : 0;
  return [...text.slice(from, start).matchAll(COMMENT)].flatMap(([, comment]) => codesIgnoredBy(comment));
}
