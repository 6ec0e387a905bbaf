// What the words on a diagram tell of its author's intent.
import type { XmlElement } from '../../xml/element.js';
import { isMarkedExecutable } from '../engine.js';
import { conditionOf, nameOf, type Drawing } from './drawing.js';

const YES = /^(?:yes|y|true|ok|ja|oui|s[ií]|sim|да|是)[.!]?$/i;
const NO = /^(?:no|n|false|not ok|nok|nein|nee|non|não|нет|否)[.!]?$/i;
const OTHERWISE = /^(?:else|others?|otherwise|default|sonst|andere|sinon|其他)$/i;
const REFUSAL = /\b(?:not|nicht|reject\w*|declin\w*|den(?:y|ied)|refus\w*|abgelehnt)\b/i;

const labelsOf = (drawing: Drawing, split: XmlElement): string[] =>
  drawing.outgoing(split).flatMap((flow) => nameOf(flow) ?? []);

export function answersYesOrNo(drawing: Drawing, split: XmlElement): boolean {
  const labels = labelsOf(drawing, split);
  return drawing.outgoing(split).length === 2 && labels.some((label) => YES.test(label) || NO.test(label));
}

export function labelsEachFlow(drawing: Drawing, split: XmlElement): boolean {
  return new Set(labelsOf(drawing, split)).size === drawing.outgoing(split).length;
}

/** Strong enough to overrule the kind of a gateway. Parallel branches have labels too, so those alone are not. */
export function asksQuestion(drawing: Drawing, split: XmlElement): boolean {
  return (
    /[?？]$/.test(nameOf(split) ?? '') || answersYesOrNo(drawing, split) || drawing.outgoing(split).some(conditionOf)
  );
}

/** Whether anything at all says that a choice is made here. */
export function suggestsChoice(drawing: Drawing, split: XmlElement): boolean {
  const isLabelled = nameOf(split) !== undefined || labelsOf(drawing, split).length > 0;
  return isLabelled || split.attributes.default !== undefined || asksQuestion(drawing, split);
}

/** Whether a choice at this place would have words: the process is to be run, or its other choices have them. */
export function marksChoices(drawing: Drawing, split: XmlElement): boolean {
  const others = drawing
    .named('exclusiveGateway')
    .filter((other) => other !== split && drawing.outgoing(other).length > 1);
  if (others.length === 0) return split.parent !== undefined && isMarkedExecutable(split.parent);
  return others.every((other) => suggestsChoice(drawing, other));
}

/** The one flow that reads as "in all other cases", if there is one. */
export function fallbackAmong(flows: readonly XmlElement[]): XmlElement | undefined {
  const isNegative = (flow: XmlElement): boolean =>
    NO.test(nameOf(flow) ?? '') || REFUSAL.test(`${nameOf(flow) ?? ''} ${conditionOf(flow)?.text ?? ''}`);
  const otherwise = flows.filter((flow) => OTHERWISE.test(nameOf(flow) ?? ''));
  const found = otherwise.length > 0 || flows.length !== 2 ? otherwise : flows.filter(isNegative);
  return found.length === 1 ? found[0] : undefined;
}
