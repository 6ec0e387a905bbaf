import { isAstNode, isReference, type AstNode, type Reference } from 'langium';

/** A reference, and the property of the node that holds it. */
export interface Use {
  readonly node: AstNode;
  readonly property: string;
  readonly reference: Reference;
}

/** Visits a node and all in it, in the order of the text. Several times as fast as Langium's streams. */
export function walk(node: AstNode, visit: (node: AstNode) => void, visitUse?: (use: Use) => void): void {
  visit(node);
  for (const property in node) {
    const value: unknown = node[property as keyof AstNode];
    if (typeof value !== 'object' || property[0] === '$') continue;
    if (isReference(value)) visitUse?.({ node, property, reference: value });
    else if (isAstNode(value)) walk(value, visit, visitUse);
    else if (Array.isArray(value)) for (const item of value) if (isAstNode(item)) walk(item, visit, visitUse);
  }
}

export function usesIn(node: AstNode): Use[] {
  const uses: Use[] = [];
  walk(
    node,
    () => undefined,
    (use) => uses.push(use),
  );
  return uses;
}
