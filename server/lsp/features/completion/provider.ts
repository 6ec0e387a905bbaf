import { UriUtils, type LangiumDocument } from 'langium';
import type { CompletionProvider, LangiumServices } from 'langium/lsp';
import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
} from 'vscode-languageserver';
import type * as ast from '../../../../language/generated/ast.js';
import { printName, printString } from '../../../../language/net/notation.js';
import { symbolsIn } from '../../../../language/scope.js';
import type { WfnSyntaxServices } from '../../../../language/services.js';
import { statementsAt } from '../../../../language/syntax/statements.js';
import { isKeyword } from '../../../../language/syntax/token.js';
import { declarationsIn, importsIn, processesIn, spanOf } from '../../../../language/tree.js';
import snippets from '../../../../syntaxes/snippets.json';
import workflowSnippets from '../../../../syntaxes/workflow-snippets.json';
import { explainKeyword, explainRuleKeyword, RULE_FORMS } from '../keywords.js';
import { KINDS } from '../kinds.js';
import { rootOf, type WorkspaceLinks } from '../links.js';
import { documentationOf, signatureOf } from '../signature.js';
import { Cursor } from './cursor.js';
import { proposalsFor, type Proposal } from './names.js';

/** A longer list is cut to the names that fit what is typed, and asked for again as typing goes on. */
const MOST_NAMES = 300;

const NOTHING: CompletionList = { isIncomplete: false, items: [] };
const BEFORE_A_REFERENCE =
  /(?:\b(?:in|out|unless|clears|by|calls|reads|writes|needs|takes|gives|using|goto)|[,:&|]) +$/;

interface Snippet {
  readonly prefix: string;
  readonly description: string;
  readonly body: readonly string[];
}

export class Completion implements CompletionProvider {
  readonly completionOptions = { triggerCharacters: [':', '&', '|', '(', '"', ' '] };
  private takesSnippets = false;
  private takesLabelDetails = false;

  constructor(
    private readonly services: LangiumServices & WfnSyntaxServices,
    private readonly links: WorkspaceLinks,
  ) {
    services.shared.lsp.LanguageServer.onInitialize(({ capabilities }) => {
      const { snippetSupport, labelDetailsSupport } = capabilities.textDocument?.completion?.completionItem ?? {};
      this.takesSnippets = snippetSupport === true;
      this.takesLabelDetails = labelDetailsSupport === true;
    });
  }

  getCompletion(document: LangiumDocument, { position, context }: CompletionParams): CompletionList {
    const { textDocument } = document;
    const [text, offset] = [textDocument.getText(), textDocument.offsetAt(position)];
    const isAfterSpace = context?.triggerCharacter === ' ';
    // Most spaces are answered without reading the text up to them.
    if (isAfterSpace && !BEFORE_A_REFERENCE.test(text.slice(Math.max(0, offset - 20), offset))) return NOTHING;
    const cursor = new Cursor(this.services.parser.Lexer, text, offset);
    if (cursor.isInComment || (isAfterSpace && !awaitsReference(cursor))) return NOTHING;
    const proposals = cursor.isInString ? [] : this.proposals(rootOf(document), cursor);
    const isIncomplete = proposals.length > MOST_NAMES;
    const names = (isIncomplete ? this.narrow(proposals, cursor) : proposals).map((it) => itemOf(it, cursor));
    const others = cursor.isInString
      ? []
      : [
          ...keywords(cursor),
          ...(this.takesSnippets ? [...ruleSnippets(cursor), ...snippetsFor(cursor, this.takesLabelDetails)] : []),
        ];
    const range = { start: textDocument.positionAt(cursor.word.start), end: textDocument.positionAt(cursor.word.end) };
    const space = /[:&|,]/.test(cursor.text[cursor.word.start - 1] ?? '') ? ' ' : '';
    const items = new Map<string, CompletionItem>();
    for (const { insertText, ...item } of [...names, ...this.paths(document, cursor), ...others]) {
      const sortText = String(items.size).padStart(4, '0');
      const key = `${item.kind} ${item.label}`;
      if (!items.has(key))
        items.set(key, { ...item, sortText, textEdit: { range, newText: space + (insertText ?? item.label) } });
    }
    return { isIncomplete, items: [...items.values()] };
  }

  private proposals(root: ast.File, cursor: Cursor): Proposal[] {
    const slot = cursor.state.shifts.get('NAME')?.slot;
    const { processes } = this.links.scopes.ofFile(root);
    if (slot === 'Rules.process') return [...processes.values()];
    const subject = cursor.subjectOfRules();
    const process =
      subject === undefined
        ? processesIn(root).findLast((node) => spanOf(node).start < cursor.offset)
        : processes.get(subject);
    if (slot === 'Literal.value') {
      const declarations = [...declarationsIn(root), ...(process ? declarationsIn(process) : [])];
      return declarations.filter(({ name }) => name === cursor.last('Datum.name')).flatMap(symbolsIn);
    }
    const proposals = slot && process ? proposalsFor(slot, cursor, process, this.links.scopes.ofProcess(process)) : [];
    return proposals.filter((it) => it.$type === 'Text' || it.name !== undefined);
  }

  private narrow(proposals: readonly Proposal[], { text, word, offset }: Cursor): Proposal[] {
    const typed = text.slice(word.start, offset).replace('`', '').toLowerCase();
    const { FuzzyMatcher } = this.services.shared.lsp;
    const nameOf = (it: Proposal): string => (it.$type === 'Text' ? it.text : it.name);
    const fitting = proposals.filter((it) => FuzzyMatcher.match(typed, nameOf(it)));
    const begun = fitting.filter((it) => nameOf(it).toLowerCase().startsWith(typed));
    return [...new Set([...begun, ...fitting])].slice(0, MOST_NAMES);
  }

  private paths(document: LangiumDocument, cursor: Cursor): CompletionItem[] {
    if (cursor.state.shifts.get('STRING')?.slot !== 'Import.path') return [];
    const { uri } = document;
    const imported = new Set(importsIn(rootOf(document)).map((node) => this.links.documentOf(node)));
    return this.services.shared.workspace.LangiumDocuments.all
      .filter((other) => other !== document && !imported.has(other) && other.uri.scheme === uri.scheme)
      .map((other) => ({
        label: printString(UriUtils.relative(UriUtils.dirname(uri), other.uri)),
        kind: CompletionItemKind.File,
      }))
      .toArray();
  }
}

/** Where anything else may come, such as the next clause or a new name, a list that opens by itself is in the way. */
function awaitsReference(cursor: Cursor): boolean {
  const slot = cursor.state.shifts.get('NAME')?.slot;
  return slot !== undefined && !slot.endsWith('.name') && cursor.word.start === cursor.word.end;
}

function itemOf(proposal: Proposal, { text, word }: Cursor): CompletionItem {
  if (proposal.$type === 'Text')
    return { label: proposal.text, detail: proposal.detail, kind: CompletionItemKind.Value };
  const documentation = documentationOf(proposal);
  return {
    label: printName(proposal.name),
    filterText: text[word.start] === '`' ? `\`${proposal.name}\`` : proposal.name,
    kind: KINDS[proposal.$type].completion,
    detail: signatureOf(proposal),
    ...(documentation && { documentation: { kind: 'markdown', value: documentation } }),
  };
}

/** Those that would be errors where the cursor is are left out. */
function keywords(cursor: Cursor): CompletionItem[] {
  const fits = (slot: string): boolean => {
    if (slot === 'Operand.old')
      return cursor.innermostStart() === 'Contract.kind' && cursor.last('Contract.kind') === 'ensures';
    return slot !== 'Sync' || cursor.isInLogicProcess();
  };
  return [...cursor.state.shifts.values()]
    .filter(({ token, slot }) => isKeyword(token) && fits(slot))
    .map(({ token, slot }) => {
      const isOfRule = /^(?:Rule|Event)\b/.test(slot);
      const isNeverAfter = token === 'never' ? slot === 'Rule.relation' : cursor.kindBefore(1) === 'never';
      const value = isOfRule
        ? explainRuleKeyword(token, isNeverAfter)
        : slot === 'Expression.operators'
          ? undefined
          : explainKeyword(token, cursor.isInWorkflow());
      return {
        label: token,
        kind: CompletionItemKind.Keyword,
        ...(value && { documentation: { kind: 'markdown', value } }),
      };
    });
}

/** The ten forms, after `rule` and its label. */
function ruleSnippets(cursor: Cursor): CompletionItem[] {
  if (cursor.state.shifts.get('always')?.slot !== 'Rule.kind') return [];
  return Object.entries(RULE_FORMS).map(([form, documentation]) => {
    let stop = 0;
    return {
      label: form,
      kind: CompletionItemKind.Snippet,
      documentation,
      insertText: form.replace(/[A-Z]+/g, (name) => `\${${++stop}:${name}}`),
      insertTextFormat: InsertTextFormat.Snippet,
    };
  });
}

function snippetsFor(cursor: Cursor, withDetails: boolean): CompletionItem[] {
  const list = statementsAt(cursor.state).at(0)?.list;
  const isAmongSteps = (list === 'Workflow.elements' || list === 'Block.elements') && cursor.beginsLine;
  const fitting = (all: Record<string, Snippet>, whole: string, isInside: boolean): [string, Snippet][] =>
    Object.entries(all).filter(([, { prefix }]) => (prefix === whole ? list === 'File.elements' : isInside));
  return [
    ...fitting(workflowSnippets, 'workflow', isAmongSteps),
    ...fitting(snippets, 'process', list === 'Process.elements'),
  ].map(([title, { prefix, body, description }]) => ({
    label: prefix,
    // Most have the label of a keyword, which stands just above them.
    ...(withDetails && { labelDetails: { detail: ' …', description: title } }),
    kind: CompletionItemKind.Snippet,
    detail: title,
    documentation: description,
    insertText: body.join('\n'),
    insertTextFormat: InsertTextFormat.Snippet,
  }));
}
