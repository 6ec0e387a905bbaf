import { unreadable } from '../read.js';
import type { Reader } from '../source.js';
import { parseXml } from '../xml/parse.js';
import { Locator } from './locate.js';
import { readNets } from './net.js';

export const readPnml: Reader = async ({ text, limits }) => {
  const { root, problem } = parseXml(text, limits);
  if (!root) return unreadable('pnml', problem);
  const nets = readNets(root, limits.nesting);
  const locators = new Map<string, Locator>();
  return {
    format: 'pnml',
    model: { nets: nets.map(({ net }) => net) },
    problems: nets.flatMap(({ problems }) => problems),
    locate(process, anchor) {
      const read = locators.has(process) ? undefined : nets.find(({ net }) => net.id === process);
      if (read) {
        const nodes = new Map([...read.names].map(([node, { name }]) => [name, node]));
        locators.set(process, new Locator(read, (name) => nodes.get(name)));
      }
      return locators.get(process)?.locate(anchor) ?? root.tag;
    },
  };
};
