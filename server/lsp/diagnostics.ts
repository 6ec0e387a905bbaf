import { isAbsolute } from 'node:path';
import { URI } from 'langium';
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic, type Location } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { OtherFile, Span } from '../../language/formats/source.js';
import { isWarning, type Code } from '../../language/net/codes.js';
import { cached } from '../../language/net/collections.js';
import { concerns, type Located } from '../check/locate.js';
import { addressOfCode } from '../manual.js';
import type { Revision } from './revision.js';

const SEVERITIES = new Map<string | undefined, DiagnosticSeverity | 'off'>([
  ['error', DiagnosticSeverity.Error],
  ['information', DiagnosticSeverity.Information],
  ['hint', DiagnosticSeverity.Hint],
  ['off', 'off'],
]);

function severityIn({ settings }: Revision, code: Code): DiagnosticSeverity | 'off' {
  if (!isWarning(code)) return DiagnosticSeverity.Error;
  return SEVERITIES.get(settings.severity[code]) ?? DiagnosticSeverity.Warning;
}

const otherDocuments = new WeakMap<OtherFile, TextDocument>();

function locationIn(file: OtherFile, { start, end }: Span): Location {
  const uri = isAbsolute(file.path) ? URI.file(file.path).toString() : file.path;
  const document = cached(otherDocuments, file, () => TextDocument.create(uri, '', 0, file.text));
  return { uri, range: { start: document.positionAt(start), end: document.positionAt(end) } };
}

/** Nothing in an excluded file, or for a warning that the settings turn off. */
export function diagnosticOf(finding: Located, revision: Revision): Diagnostic | undefined {
  const { code, message, span, related = [] } = finding;
  const severity = severityIn(revision, code);
  if (severity === 'off' || revision.settings.isExcluded) return undefined;
  return {
    source: 'wfn',
    code,
    codeDescription: { href: addressOfCode(code) },
    severity,
    message,
    range: revision.rangeOf(span),
    relatedInformation: related.map((other) => ({
      message: other.message,
      location: other.file
        ? locationIn(other.file, other.span)
        : { uri: revision.uri, range: revision.rangeOf(other.span) },
    })),
    ...(code === 'unused-declaration' && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

/** The check's findings for a process that neither a comment nor a setting silences. `wfn.showRun` indexes this list. */
export function shownFindings(revision: Revision, process: string): Located[] {
  return revision.findings.filter(
    (located) => concerns(located, process) && located.finding && severityIn(revision, located.code) !== 'off',
  );
}
