// Reads the JSON files that people edit, so that each complaint has its line.
import { readFileSync, statSync } from 'node:fs';
import { closest, distance } from 'fastest-levenshtein';
import { parseTree, type Node } from 'jsonc-parser';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { decode, EncodingError } from '../../../language/formats/decode.js';
import { firstJsonError } from '../../../language/formats/json-syntax.js';
import { reasonOf } from '../disk.js';

/** docs/limits.md states both. The parser is recursive. */
const MOST_MEGABYTES = 16;
const MOST_NESTING = 20;

export const FORMAT_VERSION = 1;

/** A `wfn.json` or a baseline that cannot be used. Lines and columns are from 1. */
export class JsonFileError extends Error {
  constructor(
    readonly path: string,
    readonly reason: string,
    readonly line = 1,
    readonly column = 1,
  ) {
    super(`${path}:${line}:${column}: ${reason}`);
  }
}

export function readJsonText(path: string): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > MOST_MEGABYTES * 2 ** 20) throw new Error(`it is larger than ${MOST_MEGABYTES} MB`);
    return decode(readFileSync(path)).text;
  } catch (error) {
    if (error instanceof EncodingError)
      throw new JsonFileError(path, 'This is not UTF-8. Save the file as UTF-8.', error.line, error.column);
    throw new JsonFileError(path, `The file cannot be read: ${reasonOf(error)}.`);
  }
}

/** A value in a file. Each method gives it as one type, or throws a JsonFileError that points at it. */
export class JsonValue {
  private constructor(
    private readonly file: { readonly path: string; readonly text: string },
    private readonly node: Node,
    /** What messages call it. */
    private readonly name: string,
  ) {}

  /** Comments and trailing commas are allowed, and a file without any value is an empty object. */
  static parse(path: string, text: string): JsonValue {
    const at = (offset: number): JsonValue => new JsonValue({ path, text }, { type: 'object', offset, length: 0 }, '');
    const options = { allowTrailingComma: true, allowEmptyContent: true };
    const error = firstJsonError(text, options, MOST_NESTING);
    if (error) at(error.offset).refuse(error.reason);
    const root = parseTree(text, [], options);
    return root ? new JsonValue({ path, text }, root, 'The file') : at(0);
  }

  refuse(reason: string): never {
    const { line, character } = TextDocument.create('', '', 0, this.file.text).positionAt(this.node.offset);
    throw new JsonFileError(this.file.path, reason, line + 1, character + 1);
  }

  /** The members of a file's root, whose `version` comes first: a later format may have other names. */
  versioned<Key extends string>(keys: readonly Key[]): Partial<Record<Key, JsonValue>> {
    const version = this.entries().find(({ key }) => key === 'version')?.value;
    if (version && version.count() > FORMAT_VERSION) {
      version.refuse(
        `The file has format version ${version.count()}, and this wfn reads ${FORMAT_VERSION}. Update wfn.`,
      );
    }
    return this.members([...keys, 'version', '$schema']);
  }

  members<Key extends string>(keys: readonly Key[]): Partial<Record<Key, JsonValue>> {
    const members: Partial<Record<Key, JsonValue>> = {};
    for (const { key, keyValue, value } of this.entries()) {
      const known =
        keys.find((each) => each === key) ??
        keyValue.refuse(`${sayText(key)} is not known here. ${sayChoice(key, keys)}`);
      if (members[known]) keyValue.refuse(`"${key}" is given twice.`);
      members[known] = value;
    }
    return members;
  }

  items(): JsonValue[] {
    if (this.node.type !== 'array') this.refuse(`${this.name} must be a list in square brackets.`);
    return (this.node.children ?? []).map((node) => new JsonValue(this.file, node, `Each entry of ${this.name}`));
  }

  text(): string {
    return this.node.type === 'string' ? this.node.value : this.refuse(`${this.name} must be a text in double quotes.`);
  }

  oneOf<Word extends string>(words: readonly Word[]): Word {
    const text = this.text();
    return (
      words.find((word) => word === text) ??
      this.refuse(`${this.name} cannot be ${sayText(text)}. ${sayChoice(text, words)}`)
    );
  }

  boolean(): boolean {
    return this.node.type === 'boolean'
      ? this.node.value
      : this.refuse(`${this.name} must be true or false, without quotes.`);
  }

  positive(): number {
    const { value } = this.node;
    return Number.isFinite(value) && value > 0
      ? value
      : this.refuse(`${this.name} must be a number above zero, without quotes.`);
  }

  count(): number {
    return Number.isInteger(this.positive()) ? this.positive() : this.refuse(`${this.name} must be a whole number.`);
  }

  private entries(): { key: string; keyValue: JsonValue; value: JsonValue }[] {
    if (this.node.type !== 'object') this.refuse(`${this.name} must be an object in braces.`);
    return (this.node.children ?? []).map(({ children: [key, value] = [] }) => ({
      key: key.value,
      keyValue: new JsonValue(this.file, key, ''),
      value: new JsonValue(this.file, value, sayText(key.value)),
    }));
  }
}

const LONGEST_QUOTE = 60;

function sayText(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

function sayChoice(wrong: string, words: readonly string[]): string {
  const written = wrong.slice(0, LONGEST_QUOTE).toLowerCase();
  const nearest = closest(written, words);
  return distance(written, nearest.toLowerCase()) <= 2
    ? `Did you mean "${nearest}"?`
    : `Use one of ${words.join(', ')}.`;
}
