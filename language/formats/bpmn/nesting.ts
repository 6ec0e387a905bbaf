import { DEEPEST_SUBPROCESS, howToRaise, type InputLimits } from '../../net/limits.js';
import type { Problem } from '../source.js';
import type { XmlElement } from '../xml/element.js';

/** What BPMN's schema lets contain itself, and so is read by recursion. Vendors' elements may have any depth. */
const NESTING = [
  { names: /^(?:subProcess|adHocSubProcess|transaction)$/, noun: 'Subprocesses', deepest: DEEPEST_SUBPROCESS },
  { names: /^lane$/, noun: 'Lanes', deepest: 3000 },
];

export function whyTooDeep(root: XmlElement, { nesting }: InputLimits): Problem | undefined {
  if (nesting <= DEEPEST_SUBPROCESS) return undefined;
  for (const { names, noun, deepest } of NESTING) {
    const depths = new Map<XmlElement | undefined, number>();
    for (const element of root.descendants()) {
      const depth = (depths.get(element.parent) ?? 0) + (names.test(element.name) ? 1 : 0);
      depths.set(element, depth);
      if (depth <= deepest) continue;
      const message = `${noun} are nested more than ${deepest} deep. ${howToRaise('nesting', deepest, deepest)}`;
      return { code: 'limit-exceeded', message, span: element.tag };
    }
  }
  return undefined;
}
