import { CodeActionKind, type CodeAction } from 'vscode-languageserver';
import type { TextEdit } from '../../language/formats/source.js';
import type { ServerContext } from './context.js';
import type { Revision } from './revision.js';
import { textInputOf } from './text-input.js';
import type { JobRunner } from './worker/job-runner.js';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.wfn`;
export const FIX_ALL_TITLE = 'Fix all names: declare the missing and correct the misspelt';

export function countUnknownNames({ source, settings }: Revision): number {
  return settings.isExcluded ? 0 : source.problems.filter(({ code }) => code === 'unknown-name').length;
}

/** It mends names alone. An editor may run it on each save, which must not reroute a process that is half written. */
export async function fixAllActions(
  context: ServerContext,
  runner: JobRunner,
  revision: Revision,
  signal: AbortSignal,
): Promise<CodeAction[]> {
  if (countUnknownNames(revision) === 0) return [];
  const input = textInputOf(context, revision);
  const fixed = await runner.run({ kind: 'names', signal, input: () => input }).catch((error: unknown) => {
    if (!signal.aborted) context.connection.console.error(`No names were fixed: ${String(error)}`);
    return input.text;
  });
  if (fixed === input.text || !revision.isCurrent || signal.aborted) return [];
  const edit = changedLines(input.text, fixed);
  const changes = { [revision.uri]: [{ range: revision.rangeOf(edit), newText: edit.text }] };
  return [{ title: FIX_ALL_TITLE, kind: FIX_ALL, edit: { changes } }];
}

/** From the first line that differs to the last. */
function changedLines(before: string, after: string): TextEdit {
  const [old, now] = [before, after].map((text) => text.split(/(?<=\n)/));
  const shorter = Math.min(old.length, now.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === now[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  const offsetOf = (line: number): number => old.slice(0, line).join('').length;
  return { start: offsetOf(head), end: offsetOf(old.length - tail), text: now.slice(head, now.length - tail).join('') };
}
