import {
  createParser,
  CstNodeBuilder,
  LangiumParser,
  type AstNode,
  type CstNode,
  type LangiumCoreServices,
  type LeafCstNode,
  type ParseResult,
  type ParserOptions,
  type ValueConverter,
} from 'langium';
import type * as ast from '../generated/ast.js';
import type { Syntax } from './lexer.js';
import { nameIn, unquote } from './quoting.js';

const syntaxes = new WeakMap<AstNode, Syntax>();

export function syntaxOf(file: ast.File): Syntax {
  const syntax = syntaxes.get(file);
  if (!syntax) throw new Error('This file was not parsed from text.');
  return syntax;
}

/** Langium looks for a place for comments before every token, in time that grows with the size of the process. */
class CommentlessNodeBuilder extends CstNodeBuilder {
  override addHiddenNodes(): void {
    // The lexer keeps the comments.
  }
}

class WfnParser extends LangiumParser {
  override parse<T extends AstNode>(input: string, options?: ParserOptions): ParseResult<T> {
    const result = super.parse<T>(input, options);
    syntaxes.set(result.value, result.lexerReport as Syntax);
    return result;
  }
}

export function createWfnParser(services: LangiumCoreServices): LangiumParser {
  const parser = new WfnParser(services);
  Object.assign(parser, { nodeBuilder: new CommentlessNodeBuilder() });
  createParser(services.Grammar, parser, services.parser.Lexer.definition).finalize();
  return parser;
}

/** Numbers stay text, so that they are exact. Names and strings are composed, so that accents compare as they look. */
export class WfnValueConverter implements ValueConverter {
  convert(input: string, node: CstNode): string {
    const { name } = (node as LeafCstNode).tokenType;
    return name === 'NAME' ? nameIn(input) : name === 'STRING' ? unquote(input.normalize()) : input;
  }
}
