import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Code } from '../language/net/codes.js';

// The pages that are installed beside dist/. The project has no address on the web.
export const README = pathToFileURL(join(__dirname, '../README.md'));
export const FINDINGS_PAGE = pathToFileURL(join(__dirname, '../docs/findings.md'));

export function addressOfCode(code: Code): string {
  return `${FINDINGS_PAGE.href}#${code}`;
}
