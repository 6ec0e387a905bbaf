import { rmSync } from 'node:fs';
import { temporaryFolder } from './folder.js';

/** Vitest's global set-up. */
export default function makeScratchFolder() {
  const folder = (process.env.WFN_SCRATCH = temporaryFolder());
  return () => {
    delete process.env.WFN_SCRATCH;
    rmSync(folder, { recursive: true, force: true });
  };
}
