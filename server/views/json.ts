import { escapeInvisible } from '../../language/net/notation.js';

/** JSON in which no name can steer a terminal. */
export function printJson(value: unknown): string {
  return escapeInvisible(JSON.stringify(value));
}
