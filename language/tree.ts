import {
  AstUtils,
  GrammarUtils,
  type AstNode,
  type CompositeCstNode,
  type CstNode,
  type LeafCstNode,
  type Reference,
} from 'langium';
import type { Span } from './formats/source.js';
import type * as ast from './generated/ast.js';
import { stepsIn } from './steps.js';

/** Whatever has a name that other text can refer to. After a syntax error the name may be missing. */
export type Declared =
  ast.Declaration | ast.Process | ast.Place | ast.Transition | ast.Member | ast.EnumLiteral | ast.End;

export type StatementOwner = Extract<ast.WfnAstType[keyof ast.WfnAstType], { elements: unknown }>;

export const hasStatements = <T extends AstNode>(node: T): node is T & StatementOwner => 'elements' in node;

export function isDeclaration(node: AstNode): node is ast.Declaration {
  return node.$type === 'Role' || node.$type === 'Resource' || node.$type === 'Datum';
}

export function isDeclared(node: AstNode): node is Declared {
  return 'name' in node && node.name !== undefined;
}

export function declarationsIn(owner: ast.File | ast.Process): ast.Declaration[] {
  return (owner.elements as AstNode[]).filter(isDeclaration);
}

export function importsIn(file: ast.File): ast.Import[] {
  return file.elements.filter((element) => element.$type === 'Import');
}

export function processesIn(file: ast.File): ast.Process[] {
  return file.elements.filter((element) => element.$type === 'Process');
}

export function rulesIn(owner: ast.Process | ast.Rules): ast.Rule[] {
  return (owner.elements as AstNode[]).filter((element): element is ast.Rule => element.$type === 'Rule');
}

/** Those of a file are its shared pools. */
export function placesIn(owner: ast.File | ast.Process): ast.Place[] {
  return owner.elements.flatMap((element) => (element.$type === 'Places' ? element.places : []));
}

/** In a workflow its work, at any depth. */
export function transitionsIn(owner: Pick<ast.Process, 'elements'>): ast.Transition[] {
  return stepsIn(owner).filter((step) => step.$type === 'Transition');
}

/** The arcs of one kind, over all clauses. */
export function arcsIn(transition: ast.Transition, kind: ast.Arcs['kind']): ast.Arc[] {
  return transition.clauses.flatMap((clause) => (clause.$type === 'Arcs' && clause.kind === kind ? clause.items : []));
}

export function writesIn(transition: ast.Transition): ast.Write[] {
  return transition.clauses.flatMap((clause) => (clause.$type === 'Writes' ? clause.items : []));
}

export function documentsIn(work: ast.Transition, ...kinds: ast.Documents['kind'][]): ast.Document[] {
  return work.clauses.flatMap((it) => (it.$type === 'Documents' && kinds.includes(it.kind) ? it.items : []));
}

export function contractsIn(transition: ast.Transition, kind: ast.Contract['kind']): ast.Contract[] {
  return transition.clauses.filter((clause) => clause.$type === 'Contract').filter((clause) => clause.kind === kind);
}

/** The node itself, if it has the type, or its nearest such container. */
export function enclosing<Type extends keyof ast.WfnAstType>(
  node: AstNode,
  type: Type,
): ast.WfnAstType[Type] | undefined {
  return AstUtils.getContainerOfType(node, (it): it is ast.WfnAstType[Type] => it.$type === type);
}

export function fileOf(node: AstNode): ast.File {
  return AstUtils.findRootNode(node) as ast.File;
}

function spanOfCst(node: CstNode | undefined): Span {
  return { start: node?.offset ?? 0, end: node?.end ?? 0 };
}

/** Where a node is written, or one of its properties if it has that. */
export function spanOf<Node extends AstNode>(node: Node, property?: keyof Node & string, index?: number): Span {
  const part = property && GrammarUtils.findNodeForProperty(node.$cstNode, property, index);
  return spanOfCst(part || node.$cstNode);
}

/** Faster than findNodeForProperty, which matters for features that visit every name of a file. */
export function nameNodeOf(node: Declared): CstNode | undefined {
  const { content } = (node.$cstNode ?? { content: [] }) as CompositeCstNode;
  return node.name === undefined ? undefined : content.find((part) => (part as LeafCstNode).tokenType?.name === 'NAME');
}

export function spanOfReference(reference: Reference): Span {
  return spanOfCst(reference.$refNode);
}

export function spanOfKeyword(node: AstNode, keyword: string): Span {
  return spanOfCst(GrammarUtils.findNodeForKeyword(node.$cstNode, keyword) ?? node.$cstNode);
}

export function between(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

/** What a message calls a declared thing. */
export function kindOf(node: Declared): string {
  if (node.$type === 'Transition')
    return node.kind === 'silent' ? 'silent step' : node.kind === 'on' ? 'event' : node.kind;
  if (node.$type === 'Process' && node.workflow) return 'workflow';
  if (node.$type === 'Place') {
    const owner = node.$container.$container;
    return owner.$type === 'File' ? 'shared pool' : owner.workflow ? 'pool' : 'place';
  }
  if (node.$type === 'End') return 'outcome';
  return node.$type === 'EnumLiteral' ? 'enum literal' : node.$type.toLowerCase();
}

/** For what `kindOf` gives. */
export function withArticle(kind: string): string {
  return `${/^[aeio]/.test(kind) ? 'an' : 'a'} ${kind}`;
}
