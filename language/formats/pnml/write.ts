import { DEFAULT_INPUT_LIMITS } from '../../net/limits.js';
import type { Model, Net } from '../../net/net.js';
import { writeWfn } from '../wfn/write.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';
import { tag, writeXml, type Tag } from '../xml/write.js';
import { canonical, fingerprintOf, KEPT } from './kept.js';
import { readNets } from './net.js';
import { NetWriter, type PnmlLayout } from './out/net.js';

const ROOT = { xmlns: 'http://www.pnml.org/version-2009/grammar/pnml' };

interface WrittenPnml {
  readonly text: string;
  /** Whether the plain nets differ from the processes, which are then also kept in a tool-specific element. */
  readonly keeps: boolean;
}

/** Each process as a `<net>`. Reading the result gives the same processes again. Without `extensions` it is valid ISO/IEC 15909-2. */
export function writePnml(model: Model, layoutOf: (net: Net) => PnmlLayout, extensions = true): WrittenPnml {
  const tags = model.nets.map((net, index) => new NetWriter(net, index, layoutOf(net), extensions).write());
  const text = writeXml(tag('pnml', ROOT, tags));
  // What a reader makes of the plain nets is the surest test of whether they say it all.
  const plain = readNets(rootOf(text), DEFAULT_INPUT_LIMITS.nesting);
  if (canonical(plain.map(({ net }) => net)) === canonical(model.nets)) return { text, keeps: false };

  const processes = `\n${writeWfn(model)}`;
  const asRead = rootOf(writeXml(tag(KEPT.child, {}, processes))).text;
  const kept = tag('toolspecific', { tool: KEPT.tool, version: KEPT.version }, [
    tag(KEPT.child, { fingerprint: fingerprintOf(plain, asRead) }, processes),
  ]);
  const withKept = (net: Tag): Tag => tag(net.name, net.attributes, [...(net.content as readonly Tag[]), kept]);
  return { text: writeXml(tag('pnml', ROOT, tags.with(0, withKept(tags[0])))), keeps: true };
}

function rootOf(text: string): XmlElement {
  const { root, problem } = parseXml(text, DEFAULT_INPUT_LIMITS);
  if (!root) throw new Error(`What was written cannot be read: ${problem.message}`);
  return root;
}
