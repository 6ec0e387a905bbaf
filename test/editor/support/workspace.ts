import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A new folder outside the checkout, with a workspace of the cases and of test/editor/files/ in it. */
export function makeScratch(): { scratch: string; workspace: string } {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'wfn-editor-')));
  const workspace = join(scratch, 'processes');
  mkdirSync(workspace);
  // Read and written, since a copy would keep a read-only mode.
  for (const name of readdirSync('test/cases'))
    writeFileSync(join(workspace, name), readFileSync(join('test/cases', name)));
  cpSync('test/editor/files', workspace, { recursive: true });
  return { scratch, workspace };
}
