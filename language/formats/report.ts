import { isWarning, type Code } from '../net/codes.js';
import { printString } from '../net/notation.js';
import type { Problem, Span } from './source.js';

const LONGEST_QUOTE = 80;

/** Text from the file, as a message shows it. */
export function quoted(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST_QUOTE + 1)];
  return printString(characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : text);
}

/** Collects what is wrong with one net. */
export class Report {
  readonly problems: Problem[] = [];
  private readonly said = new Set<string>();

  constructor(private readonly process: string) {}

  get failed(): boolean {
    return this.problems.some(({ code }) => !isWarning(code));
  }

  add(code: Code, message: string, span: Span, related?: Problem['related']): void {
    this.problems.push({ code, message, span, process: this.process, ...(related && { related }) });
  }

  /** What a tool writes on every node is said once, at the first. */
  approximate(message: string, span: Span): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    this.add('approximated-import', message, span);
  }
}
