import { CommanderError } from 'commander';
import { EXIT, UsageError } from './exit.js';
import { printNote } from './output/terminal.js';
import { createProgram } from './program.js';

/** The shell's status for SIGPIPE. Not 0, since the verdict was not printed in full. */
const PIPE_CLOSED = 141;

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit(PIPE_CLOSED);
    if (stream === process.stdout) printNote(`cannot write the output: ${error.message}`);
    process.exit(EXIT.usageError);
  });
}

createProgram((status) => (process.exitCode = status))
  .hook('preAction', async (_, command) => {
    if (command.args.length === 0) return;
    await (await import('./supervise.js')).superviseIfDemanding(command.args, command.opts());
  })
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof UsageError) printNote(error.message);
    else if (!(error instanceof CommanderError)) printNote(`failed, which is a fault of its own: ${String(error)}`);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.usageError;
  });
