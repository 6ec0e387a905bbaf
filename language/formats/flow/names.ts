import { quoted } from '../pnml/report.js';
import type { FlowNode } from './model.js';

/** A name as a diagram shows it: line breaks and odd spaces are layout. */
export function tidy(name: string | undefined): string | undefined {
  return name?.normalize('NFC').replace(/\s+/g, ' ').trim() || undefined;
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

/** `"Ship"`, `the parallel gateway "Done?"`, or by its id where it has no name. */
export function mention({ name, kind, noun, id }: FlowNode): string {
  return name && kind === 'activity' ? quoted(name) : `the ${noun} ${quoted(name ?? id)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
