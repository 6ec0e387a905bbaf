import { CommanderError } from 'commander';
import { EXIT, WrongCall } from './exit.js';
import { tell } from './output/terminal.js';
import { createProgram } from './program.js';

/** What a shell reports for a process that a closed pipe has ended. Not 0, since the verdict was never given in full. */
const PIPE_CLOSED = 141;

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit(PIPE_CLOSED);
    if (stream === process.stdout) tell(`cannot write the output: ${error.message}`);
    process.exit(EXIT.wrongCall);
  });
}

createProgram((status) => (process.exitCode = status))
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof WrongCall) tell(error.message);
    else if (!(error instanceof CommanderError)) tell(`failed, which is a fault of its own: ${String(error)}`);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.fine : EXIT.wrongCall;
  });
