import { DEFAULT_INPUT_LIMITS } from '../../net/limits.js';
import type { Net } from '../../net/net.js';
import { unreadable, type Files, type Input, type Problem, type Reader, type Source } from '../source.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import type { Node } from './drawing.js';
import { fingerprintOf, writtenId, KEPT } from './kept.js';
import { toolPart } from './labels.js';
import { Locator } from './locate.js';
import { readNets, type ReadNet } from './net.js';

const STALE =
  'This file was edited after wfn wrote it, so the processes kept here no longer match it and are ignored. ' +
  'Only the plain net is checked, without what PNML cannot hold. Remove this element to accept that.';

export const readPnml: Reader = async (input) => {
  const { root, problem } = parseXml(input.text, input.limits);
  if (!root) return unreadable('pnml', problem);
  const plain = readNets(root, input.limits.nesting);
  const outside = plain.length === 0 ? root.descendants('place').at(0) : undefined;
  if (outside)
    return unreadable('pnml', { code: 'syntax', message: 'This place stands in no <net>.', span: outside.tag });
  const nets = plain.map(({ net }) => net);
  const problems = plain.flatMap((read) => read.problems);

  const kept = plain.length > 0 ? toolPart(plain[0].drawing.element, KEPT.tool) : undefined;
  const processes = kept?.child(KEPT.child);
  // The limit decides whether a deep guard is read, and the writer took its fingerprint under the default.
  const { nesting } = DEFAULT_INPUT_LIMITS;
  const asWritten = (): ReadNet[] => (input.limits.nesting === nesting ? plain : readNets(root, nesting));
  if (processes && processes.attributes.fingerprint === fingerprintOf(asWritten(), processes.text)) {
    return readKept(processes, plain, input);
  }
  if (kept) problems.push({ code: 'approximated-import', message: STALE, span: kept.tag, process: nets[0].id });
  return sourceOf(nets, problems, root, (index) => {
    const nodes = new Map([...plain[index].names].map(([node, { name }]) => [name, node]));
    return new Locator(plain[index], (name) => nodes.get(name));
  });
};

const NO_FILES: Files = {
  resolve: (_, relative) => relative,
  read: () => Promise.reject(new Error('the processes kept in a PNML file cannot import others')),
};

/** The processes as they were before they were written, located at the plain nodes that stand for their parts. */
async function readKept(processes: XmlElement, plain: readonly ReadNet[], input: Input): Promise<Source> {
  const { readWfn } = await import('../wfn/read.js');
  const { model, problems } = await readWfn({ ...input, text: processes.text, files: NO_FILES });
  const located = problems.map(({ code, message, process }): Problem => ({
    code,
    message,
    process,
    span: processes.tag,
  }));
  return sourceOf(model.nets, located, processes, (index) => {
    const read = plain.at(index) ?? plain[0];
    return new Locator(read, (name): Node | undefined => read.drawing.find(writtenId(name, index)));
  });
}

function sourceOf(
  nets: readonly Net[],
  problems: readonly Problem[],
  whole: XmlElement,
  locatorOf: (index: number) => Locator,
): Source {
  const indices = new Map(nets.map(({ id }, index) => [id, index]));
  const locators: (Locator | undefined)[] = [];
  return {
    format: 'pnml',
    model: { nets },
    problems,
    locate(process, anchor) {
      const index = indices.get(process);
      return index === undefined ? whole.tag : (locators[index] ??= locatorOf(index)).locate(anchor);
    },
  };
}
