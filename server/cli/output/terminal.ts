import { once } from 'node:events';
import picocolors from 'picocolors';
import { escapeInvisible } from '../../../language/net/notation.js';

export type Colours = ReturnType<typeof picocolors.createColors>;

const CHUNK = 1 << 16;

export function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
  return picocolors.createColors(!NO_COLOR && Boolean(isWanted));
}

/** Writes to standard output no faster than its reader takes it. */
export async function print(pieces: Iterable<string>): Promise<void> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK) continue;
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    chunk = '';
  }
  if (chunk) process.stdout.write(chunk);
}

/** One line beside the output. */
export function tell(message: string): void {
  process.stderr.write(`wfn: ${escapeInvisible(message)}\n`);
}
