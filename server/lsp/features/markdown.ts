import { escapeInvisible } from '../../../language/net/notation.js';

/** Users' text, shown as it is. */
export function plain(text: string): string {
  return escapeInvisible(text).replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  return fence.length > 1 ? `${fence} ${escapeInvisible(text)} ${fence}` : `\`${escapeInvisible(text)}\``;
}

export function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}wfn\n${escapeInvisible(text)}\n${fence}`;
}

function fenceFor(text: string, shortest: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), shortest));
}
