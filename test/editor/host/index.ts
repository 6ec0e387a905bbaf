import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Mocha from 'mocha';
import { PATIENCE } from '../support/eventually.js';

export interface Outcome {
  title: string;
  error?: string;
}

/** What VS Code calls in its extension host. The outcomes go into a file beside this bundle. */
export async function run(): Promise<void> {
  const mocha = new Mocha({ reporter: Mocha.reporters.Base, timeout: 4 * PATIENCE });
  mocha.suite.emit('pre-require', globalThis, 'suite', mocha);
  await import('./suite.js');
  const outcomes: Outcome[] = [];
  await new Promise((resolve) =>
    mocha
      .run(resolve)
      .on('pass', (test) => outcomes.push({ title: test.fullTitle() }))
      .on('fail', (test, error) => outcomes.push({ title: test.fullTitle(), error: String(error?.stack ?? error) })),
  );
  writeFileSync(join(__dirname, 'outcomes.json'), JSON.stringify(outcomes));
}
