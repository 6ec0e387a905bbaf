// PNML in few words.
import { readSource } from '../../../../language/formats/read.js';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { inputOf, reported } from '../../../support/check.js';

export const label = (name: string, text: string | number) => `<${name}><text>${text}</text></${name}>`;
export const place = (id: string, inside = '') => `<place id="${id}">${inside}</place>`;
export const transition = (id: string, inside = '', attributes = '') =>
  `<transition id="${id}"${attributes && ` ${attributes}`}>${inside}</transition>`;
export const arc = (source: string, target: string, inside = '', attributes = '') =>
  `<arc id="${source}-${target}" source="${source}" target="${target}"${attributes && ` ${attributes}`}>${inside}</arc>`;
/** Arcs along a path. */
export const path = (...ids: string[]) => ids.slice(1).map((id, index) => arc(ids[index], id));
export const net = (...parts: (string | string[])[]) => `<net id="N">\n${parts.flat().join('\n')}\n</net>`;
export const pnml = (...parts: (string | string[])[]) => `<pnml>\n${net(...parts)}\n</pnml>`;

export const ENDS = [place('i'), place('o')];
export const SIMPLE = [...ENDS, transition('t'), ...path('i', 't', 'o')];

export const read = (text: string) => readSource(inputOf(text, {}, 'main.pnml'));
export const check = (text: string) => reported(text, {}, 'main.pnml');

/** What was read, as `.wfn` on one line. */
export async function asWfn(text: string): Promise<string> {
  return writeWfn((await read(text)).model)
    .replace(/\s+/g, ' ')
    .trim();
}

/** Each problem as its code, the text that it marks, and its message. */
export async function problemsIn(text: string): Promise<string[]> {
  const { problems } = await read(text);
  return problems.map(({ code, span, message }) => `${code} at ${text.slice(span.start, span.end)}: ${message}`);
}

/** Each error of the whole check as its code and the text that it marks. */
export async function errorsIn(text: string): Promise<string[]> {
  const lines = text.split(/\r?\n/);
  return (await check(text)).findings
    .filter(({ severity }) => severity === 'error')
    .map(({ code, line, column, endColumn }) => `${code} at ${lines[line - 1].slice(column - 1, endColumn - 1)}`);
}
