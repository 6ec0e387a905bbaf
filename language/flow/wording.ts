import { quoted } from '../net/notation.js';
import { sayElement, type WrittenElement } from '../net/origin.js';
import type { FlowNode, Trigger } from './model.js';

export function elementKindOf({ kind }: FlowNode): WrittenElement['kind'] {
  return kind === 'activity' || kind === 'gateway' ? kind : 'event';
}

/** A node by itself, for a message that points at it: `"Ship"`, `the timer event`. */
export function mention(node: FlowNode): string {
  return sayElement({ id: '', kind: elementKindOf(node), noun: node.noun, name: node.name });
}

/** `the error "sold-out"`. */
export function sayThrown({ trigger }: FlowNode): string {
  return trigger?.code === undefined ? 'an error' : `the error ${quoted(trigger.code)}`;
}

export function eventNoun(kind: FlowNode['kind'], trigger: Trigger | undefined): string {
  return `${kind === 'start' || kind === 'end' ? kind : (trigger?.kind ?? 'intermediate')} event`;
}
