import { CstUtils, type AstNode } from 'langium';
import type * as ast from '../../../../generated/ast.js';
import type { Net } from '../../../../net/net.js';
import type { Run } from '../../../../net/run.js';
import { freeName } from '../../../../net/unique-names.js';
import type { ProcessScope } from '../../../../scope.js';
import { isStep, stepsIn } from '../../../../steps.js';
import { fileOf, spanOf, transitionsIn } from '../../../../tree.js';
import type { Span } from '../../../source.js';
import { Layout } from '../../layout.js';

/** Where in a workflow's text an error stands, and how a case gets there. */
export class Site {
  readonly layout: Layout;
  /** The node that the error stands on, and then those of its related locations. */
  readonly nodes: readonly AstNode[];
  /** The step that the error stands on. */
  readonly step: ast.Step | undefined;
  /** All tasks, subnets and events, in the order of the text. */
  readonly work: readonly ast.Transition[];
  /** Those of the run, the latest first and each once. */
  readonly done: readonly ast.Transition[];

  constructor(
    readonly process: ast.Process,
    readonly scope: ProcessScope,
    readonly net: Net,
    spans: readonly Span[],
    run: Run | undefined,
  ) {
    const file = fileOf(process);
    const root = file.$cstNode;
    this.layout = new Layout(file);
    this.nodes = spans.map(({ start }) => (root && CstUtils.findLeafNodeAtOffset(root, start)?.astNode) ?? process);
    this.step = stepAt(this.nodes[0]);
    this.work = transitionsIn(process);
    const fired = new Set(run?.steps.map(({ transition }) => scope.nodes.get(transition)).reverse());
    this.done = [...fired].filter((node) => node?.$type === 'Transition');
  }

  /** As it is written, on one line. */
  textOf(span: Span): string {
    return this.layout.text.slice(span.start, span.end).replace(/\s*[\r\n]\s*/g, ' ');
  }

  /** A name that no work, pool or outcome has, nor any declaration. */
  freshName(stem: string): string {
    const outcomes = stepsIn(this.process).flatMap((step) => (step.$type === 'End' ? step.name : []));
    const isTaken = (name: string): boolean =>
      this.scope.nodes.has(name) || this.scope.declarations.has(name) || outcomes.includes(name);
    return freeName(stem, isTaken);
  }
}

/** The innermost step that a node is, or is a part of. */
export function stepAt(node: AstNode): ast.Step | undefined {
  for (let part = node; part.$container; part = part.$container) {
    const { $type } = part.$container;
    const isStatement = ($type === 'Block' || $type === 'Process') && isStep(part);
    if (isStatement || part.$type === 'Transition') return part as ast.Step;
  }
  return undefined;
}

export function contains(outer: AstNode, inner: AstNode): boolean {
  const [around, { start, end }] = [spanOf(outer), spanOf(inner)];
  return around.start <= start && end <= around.end;
}

export function isBefore(first: AstNode, second: AstNode): boolean {
  return spanOf(first).end <= spanOf(second).start;
}

/** The steps of the block that a step stands in. An event has none. */
export function siblingsOf(step: ast.Step): ast.Step[] {
  const owner = step.$container;
  return owner.$type === 'Try' ? [] : (owner.elements as AstNode[]).filter(isStep);
}
