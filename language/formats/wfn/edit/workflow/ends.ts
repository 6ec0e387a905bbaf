// Edits for an `end` that was forgotten, and for an `end` or a `goto` that stands too early.
import type * as ast from '../../../../generated/ast.js';
import { printName } from '../../../../net/notation.js';
import { capitalised } from '../../../../net/words.js';
import { blocksAround } from '../../../../steps.js';
import { spanOf, spanOfKeyword, transitionsIn } from '../../../../tree.js';
import type { TextEdit, TextFix } from '../../../source.js';
import { insertion, type Layout } from '../../layout.js';
import { givesUp } from './names.js';
import { isBefore, siblingsOf, type Site } from './site.js';

const isExit = (step: ast.Step | undefined): step is ast.End | ast.Goto =>
  step?.$type === 'End' || step?.$type === 'Goto';

/** Ends the case in a block that the run came through: that of an event, or a branch that gives the case up. */
export function forgottenEnds(site: Site): TextFix[] {
  const { step, done } = site;
  const blocks = new Map<ast.Block, ast.Transition>();
  for (const work of done) {
    const block = work.body ?? (givesUp(work) ? blocksAround(work).findLast(isBranch) : undefined);
    if (block && step && isBefore(block, step) && !isExit(block.elements.at(-1))) blocks.set(block, work);
  }
  return [...blocks].slice(0, 2).map(([block, work]) => {
    const end = `end ${printName(site.freshName(`after${capitalised(work.name)}`))}`;
    const last = block.elements.at(-1) === transitionsIn(block).at(-1) ? transitionsIn(block).at(-1) : undefined;
    const where = last ? `after ${printName(last.name)}` : `to the block of ${printName(work.name)}`;
    return { title: `Add \`${end}\` ${where}`, edits: [append(site.layout, block, end)] };
  });
}

function isBranch({ $container: { $type } }: ast.Block): boolean {
  return $type === 'If' || $type === 'Else' || $type === 'Branch';
}

function append(layout: Layout, block: ast.Block, text: string): TextEdit {
  const last = block.elements.at(-1);
  if (!last) return layout.insertFirst(spanOfKeyword(block, '{'), undefined, [text]);
  const span = spanOf(last);
  return layout.beginsLine(span.start) ? layout.insertAfter(span, [text]) : insertion(span.end, `  ${text}`);
}

/** Lets the steps that stand behind an `end` or a `goto` of their block run before it. */
export function earlyExits(site: Site): TextFix[] {
  const { layout } = site;
  const exit = site.nodes.find((node): node is ast.End | ast.Goto => isExit(node as ast.Step));
  const last = exit && siblingsOf(exit).at(-1);
  if (!exit || !last || last === exit || !site.step || !isBefore(exit, site.step)) return [];
  const text = site.textOf(spanOf(exit));
  if (exit.$container.$type !== 'Block' || isExit(last)) {
    return exit.$type === 'End' && !isExit(last)
      ? [
          {
            title: `Move \`${text}\` to the end of the workflow`,
            edits: [layout.remove(spanOf(exit)), layout.insertAfter(spanOf(last), [text])],
          },
        ]
      : [];
  }
  const edits = [layout.remove(spanOf(exit)), append(layout, exit.$container, text)];
  return [{ title: `Move \`${text}\` to the end of its block`, edits }];
}
