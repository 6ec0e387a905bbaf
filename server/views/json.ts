import { escapeInvisible } from '../../language/net/notation.js';

/** JSON in which no name can steer a terminal. */
export function printJson(value: unknown, indent?: number): string {
  // Of the invisible characters, JSON leaves bare only its own line breaks and those past ASCII's first 32.
  return JSON.stringify(value, null, indent).replace(/[^\n -~]+/g, escapeInvisible);
}
