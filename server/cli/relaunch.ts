import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';

/** Node's own number of threads for compiling and collecting, beside the one that does the work. */
const BACKGROUND_THREADS = 4;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Whether those threads outnumber the cores. Whoever has given Node options of their own is left with them. */
export function isCrowded(): boolean {
  const isTuned = process.execArgv.length > 0 || process.env.NODE_OPTIONS?.includes('--v8-pool-size');
  return !isTuned && availableParallelism() <= BACKGROUND_THREADS;
}

/**
 * Runs this command again with threads to suit the cores, which can be set only at the start. On two cores that saves
 * a quarter of a long check. It gives the exit status, or nothing where no process can be started.
 */
export function relaunch(): Promise<number | undefined> {
  const child = spawn(process.execPath, ['--v8-pool-size=0', ...process.argv.slice(1)], { stdio: 'inherit' });
  const passOn = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, passOn);
  return new Promise((resolve) => {
    const end = (status: number | null, signal: NodeJS.Signals | null): void => {
      for (const each of SIGNALS) process.off(each, passOn);
      if (signal) process.kill(process.pid, signal);
      else resolve(status ?? undefined);
    };
    child.on('exit', end).on('error', () => end(null, null));
  });
}
