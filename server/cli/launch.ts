// dist/wfn.cjs. It runs the command line with the code cache of the build, which halves the time of a small check.
// V8 turns down the cache of another version of Node, and then compiles as usual.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'cli.js');
const source = readFileSync(filename, 'utf8');

/** V8 compares only the source's length, so both files begin with a line that holds its hash. */
function cacheOfSource(): Buffer | undefined {
  const stamp = source.slice(0, source.indexOf('\n') + 1);
  try {
    const cache = readFileSync(join(__dirname, 'cli.cache'));
    return cache.toString('utf8', 0, stamp.length) === stamp ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

new Script(source, { filename, cachedData: cacheOfSource() }).runInThisContext()(require, __dirname, filename);
