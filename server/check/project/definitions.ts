// Which ids a file defines, found without parsing its XML: most files of a project are never read in full.
import { basename } from 'node:path';
import { createScanner } from 'jsonc-parser';
import type { DefinitionKind } from '../../../language/formats/project.js';
import { isProcessXml } from '../../../language/formats/read.js';
import { tidy } from '../../../language/formats/tidy.js';

const ENDINGS: Record<DefinitionKind, RegExp> = {
  process: /\.(bpmn2?|xml)$/i,
  decision: /\.dmn(\d*\.xml)?$/i,
  form: /\.form$/i,
};

/** Comments and CDATA are matched so that what stands in them is passed over. */
const MARKUP = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:[\w.-]+:)?(process|decision)(?:Service)?(\s[^<]*)/g;
const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

const CALL = /\scalledElement\s*=\s*["']([^"'<]*)|[<:]calledElement\s[^<]*?\bprocessId\s*=\s*["']([^"'<]*)/g;

export interface Ids {
  readonly defined: readonly string[];
  /** Of processes, each also without the prefix that a qualified name has. */
  readonly called: readonly string[];
}

export function mayDefine(kind: DefinitionKind, path: string): boolean {
  // A `.dmn.xml` file has the ending of two kinds, and is a decision's.
  return ENDINGS[kind].test(path) && !(kind === 'process' && ENDINGS.decision.test(path));
}

export function mayDefineAnything(path: string): boolean {
  return Object.values(ENDINGS).some((ending) => ending.test(path));
}

export function idsIn(kind: DefinitionKind, path: string, text: string): Ids {
  if (kind === 'form') return { defined: tidied([basename(path), ...formIds(text)]), called: [] };
  if (kind === 'process' && !isProcessXml(text)) return { defined: [], called: [] };
  const defined = [...text.matchAll(MARKUP)].flatMap(([, name, attributes]) =>
    name === kind ? idAmong(attributes) : [],
  );
  const called = [...text.matchAll(CALL)].map((match) => match[1] ?? match[2]);
  return { defined: tidied(defined), called: tidied(called).flatMap((id) => [id, id.slice(id.indexOf(':') + 1)]) };
}

/** As the readers have the ids that they ask for. */
const tidied = (ids: readonly string[]): string[] => [...new Set(ids.flatMap((id) => tidy(id) ?? []))];

function idAmong(attributes: string): string[] {
  const found = [...attributes.matchAll(ATTRIBUTE)].find(([, name]) => name === 'id');
  return found ? [found[2] ?? found[3]] : [];
}

/** Camunda's forms have an `id`, and Flowable's a `key`. Only tokens are read, so that a malformed form is found too. */
function formIds(text: string): string[] {
  const scanner = createScanner(text, true);
  const ids: string[] = [];
  let depth = 0;
  let name: string | undefined;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const first = text[scanner.getTokenOffset()];
    if (first === '{' || first === '[') depth++;
    if (first === '}' || first === ']') depth--;
    const value = depth === 1 && first === '"' ? scanner.getTokenValue() : undefined;
    if (value !== undefined && (name === 'id' || name === 'key')) ids.push(value);
    if (first !== ':') name = value;
  }
  return ids;
}
