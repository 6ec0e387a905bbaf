import { tidy as tidyText } from '../pnml/labels.js';
import { quoted } from '../report.js';
import type { FlowNode, Trigger } from './model.js';

/** A name as a diagram shows it: line breaks and odd spaces are layout. */
export function tidy(name: string | undefined): string | undefined {
  return (name && tidyText(name)) || undefined;
}

/** One name space. The second `Ship` in it is `Ship (2)`. */
export class Names {
  private readonly uses = new Map<string, number>();

  claim(wanted: string): string {
    let name = wanted;
    let number = this.uses.get(wanted) ?? 1;
    while (this.uses.has(name)) name = `${wanted} (${++number})`;
    this.uses.set(name, 1).set(wanted, number);
    return name;
  }
}

/** `"Ship"`, `the parallel gateway "Done?"`, `the timer event`. */
export function mention({ name, kind, noun }: FlowNode): string {
  if (name === undefined) return `the ${noun}`;
  return kind === 'activity' ? quoted(name) : `the ${noun} ${quoted(name)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function eventNoun(kind: FlowNode['kind'], trigger: Trigger | undefined): string {
  return `${kind === 'start' || kind === 'end' ? kind : (trigger?.kind ?? 'intermediate')} event`;
}
