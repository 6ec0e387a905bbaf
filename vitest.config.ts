import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';

// Time-outs only catch a hang: speed is the benchmark's business.
const project = (name, include, exclude = []) => ({
  test: {
    name,
    include,
    exclude: [...configDefaults.exclude, ...exclude],
    testTimeout: 300_000,
    hookTimeout: 600_000,
    setupFiles: 'test/support/no-disagreement.ts',
    // The files of one worker share their modules, which then load and warm up once. So `vi.mock` cannot be used.
    isolate: false,
    unstubEnvs: true,
    tags: [{ name: 'long', description: 'Left out of `npm test`, and run by `npm run test:long`.' }],
  },
});

export default defineConfig({
  test: {
    globalSetup: 'test/support/scratch.ts',
    // By default one core is kept free, which is half of two.
    maxWorkers: availableParallelism(),
    projects: [
      project('unit', ['test/**/*.test.ts'], ['test/{shared,long,install,editor}/**']),
      project('shared', ['test/shared/**/*.test.ts']),
      project('long', ['test/long/**/*.test.ts']),
      project('install', ['test/install/**/*.test.ts']),
    ],
  },
});
