import { AstUtils, GrammarAST, type Grammar, type Lexer, type LexerResult, type LexingReport } from 'langium';
import { tooDenseForHeap } from '../formats/heap.js';
import type { Span } from '../formats/source.js';
import { Automaton, type ParserState } from './automaton.js';
import { recognize, type Recognized } from './recognizer.js';
import { RESOLUTIONS } from './resolutions.js';
import { scan, type Scanned } from './scanner.js';
import type { TokenType } from './token.js';

/** What is known of a text beside its syntax tree. */
export interface Syntax extends LexingReport, Pick<Recognized, 'problems' | 'errorSpans' | 'lostNames'> {
  readonly text: string;
  /** In their order. They are not in the concrete syntax tree. */
  readonly comments: readonly Span[];
}

/**
 * Hands the parser only sentences of the grammar: keywords that stand for names have become names, and broken text is
 * repaired. So the parser needs one token of lookahead and no recovery, and all syntax errors are worded here.
 */
export class WfnLexer implements Lexer {
  readonly definition: Record<string, TokenType>;
  private readonly types = new Map<string, TokenType>();
  private readonly automaton: Automaton;
  private skipped: readonly Span[] = [];

  constructor(grammar: Grammar, resolutions = RESOLUTIONS) {
    for (const node of AstUtils.streamAllContents(grammar)) {
      if (GrammarAST.isKeyword(node)) this.types.set(node.value, { name: node.value });
      else if (GrammarAST.isTerminalRule(node)) this.types.set(node.name, { name: node.name });
    }
    this.definition = Object.fromEntries(this.types);
    this.automaton = new Automaton(grammar, resolutions);
  }

  /** A text that does not fit in memory has no tokens. */
  scan(text: string): Scanned {
    return tooDenseForHeap(text, 'wfn') ? scan('', this.types, []) : scan(text, this.types, this.skipped);
  }

  /** While `parse` runs, these parts of the text are passed over. Each must start where a token does. */
  skipping<T>(parts: readonly Span[], parse: () => T): T {
    this.skipped = parts;
    try {
      return parse();
    } finally {
      this.skipped = [];
    }
  }

  /** The tokens of a text, each with its part in the grammar. */
  analyse(text: string): Scanned & { readonly recognized: Recognized } {
    const scanned = this.scan(text);
    return { ...scanned, recognized: recognize(text, scanned.tokens, this.automaton.start()) };
  }

  /** How the beginning of a text is read, and what may come next. */
  analyseBeginning(text: string): Pick<Recognized, 'shifts' | 'read'> & { readonly state: ParserState } {
    const start = this.automaton.start();
    const { tokens } = this.scan(text);
    const { shifts, read } = recognize(text, tokens, start, tokens.length - 1);
    return { shifts, read, state: shifts.at(-1)?.to ?? start };
  }

  tokenize(text: string): LexerResult {
    const { comments, recognized } = this.analyse(text);
    const { shifts, read, errorSpans, lostNames } = recognized;
    const tooDense = tooDenseForHeap(text, 'wfn');
    const problems = tooDense ? [tooDense] : recognized.problems;
    const tokens = shifts.map((shift, index) => {
      const tokenType = this.definition[shift.token];
      const tokenTypeIdx = tokenType.tokenTypeIdx ?? 0;
      const token = read[index];
      if (!token) return { image: '', startOffset: NaN, isInsertedInRecovery: true, tokenType, tokenTypeIdx };
      token.tokenType = tokenType;
      token.tokenTypeIdx = tokenTypeIdx;
      return token;
    });
    const errors = problems.map(({ message, span: { start, end } }) => {
      return { message, offset: start, length: end - start, line: undefined, column: undefined };
    });
    const report: Syntax = { diagnostics: [], text, comments, problems, errorSpans, lostNames };
    return { tokens, hidden: [], errors, report };
  }
}
