// What reading a .wfn file costs beyond Langium's own parse and link.
import { DefaultLinker, DocumentState, URI } from 'langium';
import { readWfn } from '../../language/formats/wfn/read.js';
import { writeWfn } from '../../language/formats/wfn/write.js';
import { createLspServices } from '../../server/lsp/features/module.js';
import { inputOf } from '../support/check.js';
import { soundNet } from '../support/generate.js';
import { duration, median, timed, type Row } from './support.js';

let services: ReturnType<typeof createLspServices> | undefined;

/** Langium's parser and its own eager linker, with scopes cached, and nothing else. */
export async function bareParseAndLink(text: string): Promise<void> {
  const { shared, wfn } = (services ??= createLspServices(undefined, { read: async () => '' }));
  const document = shared.workspace.LangiumDocumentFactory.fromString(text, URI.file('/bare.wfn'));
  document.state = DocumentState.ComputedScopes;
  await DefaultLinker.prototype.link.call(wfn.references.Linker, document);
}

async function medianOf(runs: number, work: () => Promise<unknown>): Promise<number> {
  const times = [];
  for (let run = 0; run <= runs; run++) times.push((await timed(work)).milliseconds);
  return median(times.slice(1));
}

export default async function (): Promise<Row[]> {
  const rows: Row[] = [];
  for (const size of [200, 1000, 10_000, 50_000]) {
    const net = soundNet(1, size);
    const text = writeWfn({ nets: [net] });
    const runs = size <= 1000 ? 21 : size <= 10_000 ? 3 : 1;
    const bare = await medianOf(runs, () => bareParseAndLink(text));
    const whole = await medianOf(runs, () => readWfn(inputOf(text)));
    rows.push({
      work: `.wfn text to a checked model, ${net.transitions.length.toLocaleString('en')} transitions`,
      measured: `${duration(whole)}, ${(whole / bare).toFixed(2)} times the bare parse and link`,
    });
  }
  return rows;
}
