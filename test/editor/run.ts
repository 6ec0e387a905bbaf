// `npm run test:editor -- PATTERN` runs only the packaged tests whose titles match. `host` runs only the host suite.
import { execSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import Mocha from 'mocha';
import { runHostSuite } from './host/launch.js';
import { PATIENCE } from './support/eventually.js';

const pattern = process.argv.at(2);
let [passed, failed] = [0, 0];

// Through `exit`, so that the editor is stopped.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

if (!process.env.WFN_VSIX) execSync('npm run --silent package', { stdio: ['ignore', 'ignore', 'inherit'] });

if (pattern === undefined || pattern === 'host') {
  const outcomes = await runHostSuite().catch((error) => [{ title: 'the extension host', error: String(error) }]);
  for (const { title, error } of outcomes) {
    console.log(error === undefined ? `  ✔ ${title}` : `  ✘ ${title}\n${error}`);
    if (error === undefined) passed++;
    else failed++;
  }
}

if (pattern !== 'host') {
  const mocha = new Mocha({ timeout: 6 * PATIENCE, slow: PATIENCE, grep: pattern });
  const folder = resolve('test/editor/packaged');
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.test.ts')))
    mocha.addFile(resolve(folder, file));
  await mocha.loadFilesAsync();
  await new Promise((done) =>
    mocha
      .run(done)
      .on('pass', () => passed++)
      .on('fail', () => failed++),
  );
}

console.log(`${passed} passed, ${failed} failed`);
process.exit(failed > 0 || passed === 0 ? 1 : 0);
