import { constants } from 'node:buffer';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { getSystemErrorMap } from 'node:util';
import { decode, EncodingError, type Encoding } from '../../language/formats/decode.js';
import { formatByEnding, readSource, tooLarge } from '../../language/formats/read.js';
import { unreadable, type Files, type Input, type Problem, type Source } from '../../language/formats/source.js';
import type { InputLimits } from '../../language/net/limits.js';
import { TextDocument } from 'vscode-languageserver-textdocument';

export interface ReadOptions extends Pick<Input, 'limits' | 'engine' | 'strict' | 'project'> {
  /** For files that are not UTF-8 and do not say what they are. */
  readonly encoding?: string;
}

export interface OpenedFile {
  readonly input: Input;
  readonly source: Source;
  /** Absent where the bytes could not be read as text. */
  readonly encoding?: Encoding;
}

class TooLarge extends Error {}

/** Why the system refused a path, without its code and the name of the call. */
export function reasonOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

async function readBytes(path: string, limits: InputLimits): Promise<Uint8Array> {
  const most = Math.min(Math.floor(limits.fileMegabytes * 2 ** 20), constants.MAX_STRING_LENGTH);
  const stats = statSync(path);
  // A pipe has no size, and may have no end.
  const bytes =
    stats.size > most
      ? undefined
      : stats.isFile()
        ? readFileSync(path)
        : await buffer(createReadStream(path, { end: most }));
  if (bytes && bytes.length <= most) return bytes;
  throw new TooLarge(tooLarge(limits).message);
}

export function filesOnDisk({ limits, encoding }: ReadOptions): Files {
  return {
    resolve: (from, relative) => resolve(dirname(from), relative),
    async read(path) {
      try {
        if (!statSync(path).isFile()) throw new Error('it is not a file');
        return decode(await readBytes(path, limits), encoding).text;
      } catch (error) {
        throw new Error(reasonOf(error), { cause: error });
      }
    },
  };
}

/** An editor's texts, by path, count instead of what is saved. */
export function withOpenTexts(files: Files, open: ReadonlyMap<string, string>): Files {
  return { ...files, read: async (path) => open.get(path) ?? files.read(path) };
}

export function inputOnDisk(path: string, text: string, options: ReadOptions): Input {
  const { limits, engine, strict, project } = options;
  return { path, text, files: filesOnDisk(options), limits, engine, strict, project };
}

/** Rejects where the path cannot be read. Whatever is wrong with the content is among the source's problems. */
export async function openFile(path: string, options: ReadOptions): Promise<OpenedFile> {
  const inputOf = (text: string): Input => inputOnDisk(path, text, options);
  const refused = (text: string, problem: Problem): OpenedFile => {
    return { input: inputOf(text), source: unreadable(formatByEnding(path) ?? 'wfn', problem) };
  };
  let bytes: Uint8Array | undefined;
  try {
    bytes = await readBytes(path, options.limits);
    const { text, encoding } = decode(bytes, options.encoding);
    return { input: inputOf(text), source: await readSource(inputOf(text)), encoding };
  } catch (error) {
    if (error instanceof TooLarge) return refused('', tooLarge(options.limits));
    if (!(error instanceof EncodingError)) throw error;
    // Enough of the text to show where it goes wrong.
    const text = new TextDecoder().decode(bytes);
    const start = TextDocument.create('', '', 0, text).offsetAt({ line: error.line - 1, character: error.column - 1 });
    return refused(text, {
      code: 'syntax',
      message: error.message,
      span: { start, end: Math.min(start + 1, text.length) },
    });
  }
}
