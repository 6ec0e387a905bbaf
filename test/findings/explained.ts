import { expect } from 'vitest';
import { applyTextEdits } from '../../language/formats/source.js';
import { fixesIn } from '../../server/check/fix.js';
import { checked } from '../support/check.js';
import { assertMarked } from '../support/marked.js';
import { stateAfter } from '../support/reference.js';
import { errorsIn, verdictIn } from './planted.js';

/** Checks the marks, replays each run, makes each fix in the text and checks again. Gives what a user would read. */
export async function explained(text: string): Promise<string> {
  await assertMarked(text);
  const file = await checked(text);
  const lines: string[] = [];
  for (const error of errorsIn(file)) {
    lines.push(error.message);
    for (const { span, message } of error.related ?? [])
      lines.push(`  at ${text.slice(span.start, span.end)}: ${message}`);
    if (error.run) {
      stateAfter(file.source.model.nets[0], error.run);
      lines.push(`  run: ${error.run.steps.map(({ transition }) => transition).join(', ') || 'none'}`);
    }
    for (const { title, edits } of await fixesIn(file, error)) {
      const after = await checked(applyTextEdits(text, edits));
      expect(errorsIn(after).length, title).toBeLessThan(errorsIn(file).length);
      expect(verdictIn(after) === 'sound', title).toBe(title.endsWith('(the process is then sound)'));
      lines.push(`  fix: ${title.replace(' (the process is then sound)', ' ✓')}`);
    }
  }
  return `\n${lines.join('\n').replaceAll('`', "'")}\n`;
}
