import { readFileSync } from 'node:fs';
import type { ReportingDescriptor } from 'sarif';
import { CODES, type Code } from '../../../language/net/codes.js';
import { addressOfCode, FINDINGS_PAGE } from '../../manual.js';
import { ignoringErrors } from '../files.js';

/** By heading. Links lose their targets, which a viewer of the log cannot reach. */
function sectionsOf(manual: URL): Map<string, string> {
  const page = ignoringErrors(() => readFileSync(manual, 'utf8')) ?? '';
  const sections = page
    .replaceAll('\r\n', '\n')
    .replace(/\[([^\]\n]+)\]\([^)\s]+\)/g, '$1')
    .replace(/^(```\w+) (wrong|right)$/gm, '$1')
    .split(/^## (.*)\n/m);
  return new Map(sections.flatMap((text, index) => (index % 2 === 1 ? [[text, sections[index + 1].trim()]] : [])));
}

/** Each is described by its section of the manual, or by its summary where the manual is not installed. */
export function sarifRules(codes: readonly Code[], manual = FINDINGS_PAGE): ReportingDescriptor[] {
  const sections = sectionsOf(manual);
  return codes.map((id) => {
    const { summary, severity } = CODES[id];
    const markdown = sections.get(id) ?? `${summary}.`;
    return {
      id,
      shortDescription: { text: summary },
      fullDescription: { text: markdown.split('\n\n')[0].replaceAll('\n', ' ') },
      help: { text: markdown.replace(/^```.*\n?/gm, '').trim(), markdown },
      helpUri: addressOfCode(id),
      defaultConfiguration: { level: severity },
    };
  });
}
