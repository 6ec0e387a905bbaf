import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { applyTextEdits } from '../../../../language/formats/source.js';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import type { Net } from '../../../../language/net/net.js';
import { wfnServices } from '../../../../language/services.js';
import { inputOf } from '../../../support/check.js';
import { Random } from '../../../support/random.js';

export const CASES = readdirSync('test/cases')
  .filter((name) => name.endsWith('.wfn'))
  .map((name) => ({ name, text: readFileSync(`test/cases/${name}`, 'utf8') }));

export const CLAIM = CASES.find(({ name }) => name === 'claim.wfn')!.text;

export const read = (text: string, others?: Record<string, string>) => readWfn(inputOf(text, others));

/** Each as `code 'text': message`. */
export async function errorsIn(text: string, others?: Record<string, string>): Promise<string[]> {
  const { problems } = await read(text, others);
  return problems
    .filter(({ code }) => code !== 'unused-declaration')
    .map(({ code, span, message }) => `${code} '${text.slice(span.start, span.end)}': ${message}`);
}

/** The first net of a text that has no error. */
export async function netOf(text: string, others?: Record<string, string>): Promise<Net> {
  assert.deepEqual(await errorsIn(text, others), [], text);
  return (await read(text, others)).model.nets[0];
}

/** The text after each candidate of the first problem, by title. */
export async function mended(text: string): Promise<Map<string, string>> {
  const [problem] = (await read(text)).problems;
  return new Map(problem.candidates?.().map(({ title, edits }) => [title, applyTextEdits(text, edits)]));
}

/** A process of one task with these clauses, after these declarations. */
export const withTask = (declarations: string, clauses: string, head = 'task T') =>
  `${declarations}\nprocess P {\n  start i\n  end o\n  ${head} { in i  out o  ${clauses} }\n}\n`;

export const commentsOf = (text: string) =>
  wfnServices()
    .parser.Lexer.scan(text)
    .comments.map(({ start, end }) => text.slice(start, end));

export const tokensOf = (text: string) =>
  wfnServices()
    .parser.Lexer.scan(text)
    .tokens.map(({ image }) => image);

/** The same tokens with other white space, and comments in any gap. */
export function scrambled(text: string, random: Random): string {
  const { tokens } = wfnServices().parser.Lexer.scan(text);
  const newline = random.pick(['\n', '\r\n']);
  const rate = random.pick([0.02, 0.1, 0.6]);
  let [count, end] = [0, 0];
  const piece = () =>
    random.pick([
      ' ',
      '\t',
      '\n',
      '\n\n\n',
      '\u00a0',
      ` // c${count++}\n`,
      `/* c${count++} */`,
      `\n/* c${count++}\n*/`,
    ]);
  const parts = tokens.map(({ image, startOffset }) => {
    const gap = random.chance(rate) ? piece() + piece() : text.slice(end, startOffset);
    end = startOffset + image.length;
    return gap + image;
  });
  return parts.join('').replaceAll('\n', newline);
}

/** It has every kind of step. */
export const ORDER = `role Clerk { ann, bob }
resource Van
data order
data parcel
data total: int 0..900
data paid: bool = false

workflow Order "Handle an order" with order {
  pool vans: 2 * Van

  task Accept by Clerk needs order writes total
  if total > 500 {
    task Review by Clerk when actor != actor(Accept)
  } else if total == 0 {
    end empty
  } else {
    task Note
  }
  try {
    parallel {
      task Pick gives parcel
      task Pack needs parcel
    } and {
      repeat {
        task Bill writes paid
      } until paid
    }
  } on Withdraw by Clerk {
    end withdrawn "Called off"
  }
  choose when total < 100 {
    task Post takes parcel
  } or {
    using vans { task Drive takes parcel }
  }
  while not paid {
    optional task Remind
    goto Accept
  }
  subnet File calls Archive
}

workflow Archive {
  task Store
}
`;

export const KEYWORDS = Object.keys(wfnServices().parser.Lexer.definition).filter((word) => /^[a-z]/.test(word));
