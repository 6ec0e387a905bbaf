import { DEFAULT_INPUT_LIMITS, howToRaise, type InputLimits } from '../net/limits.js';
import { escapeInvisible } from '../net/notation.js';
import { unreadable, type Format, type Input, type Problem, type Reader, type Source, type Span } from './source.js';

const READERS: Record<Format, () => Promise<Reader>> = {
  wfn: async () => {
    const { readWfn } = await import('./wfn/read.js');
    return (input) => readWfn(input, readDiagram);
  },
  pnml: async () => (await import('./pnml/read.js')).readPnml,
  xpdl: async () => (await import('./xpdl/read.js')).readXpdl,
  bpmn: async () => (await import('./bpmn/read.js')).readBpmn,
};

const FILE_START: Span = { start: 0, end: 0 };

/** Reads a file of any format. Its content tells which; its ending only says what was expected. */
export const readSource: Reader = async (input) => {
  const { path, text, limits } = input;
  const expected = formatByEnding(path);
  if (isTooLarge(text, limits)) return unreadable(expected ?? 'wfn', tooLarge(limits));
  const format = formatByContent(text, expected);
  if (format) {
    const { annotationsOf } = await import('./xml/annotations.js');
    try {
      return { ...(await (await READERS[format]())(input)), ...annotationsOf(input) };
    } catch (error) {
      if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
      return unreadable(format, await tooDeepForStack(input, error));
    }
  }
  const expectsXml = expected ? expected !== 'wfn' : /\.xml$/i.test(path);
  if (!looksLikeXml(text) && (!expectsXml || looksLikeWfn(text))) return (await READERS.wfn())(input);
  return unreadable(expected ?? 'pnml', await whyUnknown(input, expected));
};

/** An imported file that is BPMN, XPDL or PNML, or is meant to be. Nothing for any other. */
export async function readDiagram(input: Input): Promise<Source | undefined> {
  const { path, text } = input;
  const isMeant = (formatByEnding(path) ?? 'wfn') !== 'wfn' && !looksLikeWfn(text) && looksLikeXml(text);
  return isMeant || isProcessXml(text) ? readSource(input) : undefined;
}

/** The format that a file's ending promises, in any case of letters. `.xml` promises none. */
export function formatByEnding(path: string): Format | undefined {
  const ending = /\.(wfn|pnml|xpdl|bpmn)$|\.(pnml)x$|\.(bpmn)(?:2|20\.xml)$/i.exec(path);
  return (ending?.[1] ?? ending?.[2] ?? ending?.[3])?.toLowerCase() as Format | undefined;
}

/** Whether XML is PNML, XPDL or BPMN. It looks at two start tags, so the file's head is enough. */
export function isProcessXml(text: string): boolean {
  return formatByContent(text) !== undefined;
}

function formatByContent(text: string, expected?: Format): Format | undefined {
  const [root, first] = firstTags(text);
  if (root?.name === 'pnml') return 'pnml';
  // WSDL and DMN also have <definitions>, and many formats a <Package>.
  const isIn = (format: Format, sign: RegExp): boolean =>
    sign.test(root?.tag ?? '') || (expected === format && !root?.tag.includes('xmlns'));
  if (root?.name === 'definitions' && isIn('bpmn', /\/BPMN\/|\/bpmn2/i)) return 'bpmn';
  return root?.name === 'Package' && (first?.name === 'PackageHeader' || isIn('xpdl', /xpdl|wfmc/i))
    ? 'xpdl'
    : undefined;
}

/** The start tags of the root and of its first child. */
function firstTags(text: string): ({ name: string; tag: string } | undefined)[] {
  if (!looksLikeXml(text)) return [];
  const tags = [];
  const markup = /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<(?:[^\s<>/!:]+:)?([^\s<>/!]+)[^<]*/g;
  for (const [tag, name] of text.matchAll(markup)) if (name && tags.push({ name, tag }) === 2) break;
  return tags;
}

const looksLikeXml = (text: string): boolean => /^\s*</.test(text);
const looksLikeWfn = (text: string): boolean => /^[ \t]*((logic +)?process|workflow) [^{}\n]{1,500}\n?\{/m.test(text);

export function tooLarge({ fileMegabytes }: InputLimits): Problem {
  const message = `The file is larger than ${fileMegabytes} MB. ${howToRaise('fileMegabytes', fileMegabytes)}`;
  return { code: 'limit-exceeded', message, span: FILE_START };
}

export function isTooLarge(text: string, limits: InputLimits): boolean {
  const bytes = limits.fileMegabytes * 2 ** 20;
  return text.length > bytes || (text.length * 3 > bytes && new TextEncoder().encode(text).length > bytes);
}

/** Under a raised limit, nesting can fill the stack. It is told where the default limit is passed; without such a place it is a bug. */
async function tooDeepForStack(input: Input, overflow: RangeError): Promise<Problem> {
  const { nesting } = DEFAULT_INPUT_LIMITS;
  if (input.limits.nesting <= nesting) throw overflow;
  const { problems } = await readSource({ ...input, limits: { ...input.limits, nesting } });
  const { span } = problems.find(({ code }) => code === 'limit-exceeded') ?? {};
  if (!span) throw overflow;
  return {
    code: 'limit-exceeded',
    message: 'This is nested too deeply to be read, whatever the limit is set to.',
    span,
  };
}

async function whyUnknown({ text, limits }: Input, expected: Format | undefined): Promise<Problem> {
  const wanted = expected && expected !== 'wfn' ? expected.toUpperCase() : 'PNML, XPDL or BPMN';
  const start = text.search(/\S/);
  if (start >= 0 && !looksLikeXml(text)) {
    const [opening] = /^.{0,30}/u.exec(text.slice(start, start + 60)) ?? [''];
    const message = `The file is not ${wanted}: it is not XML, and begins with "${escapeInvisible(opening)}".`;
    return { code: 'syntax', message, span: { start, end: start + opening.length } };
  }
  const { root, problem } = (await import('./xml/parse.js')).parseXml(text, limits);
  if (!root) return problem;
  const namespace = root.namespace && ` of ${root.namespace}`;
  const message = `The file is not ${wanted}: its root element is <${root.qualifiedName}>${namespace}.`;
  return { code: 'syntax', message: escapeInvisible(message), span: root.tag };
}
