// Edits for an `end` that was forgotten, and for an `end` or a `goto` that stands too early.
import type * as ast from '../../../../generated/ast.js';
import { printName } from '../../../../net/notation.js';
import { capitalised } from '../../../../net/words.js';
import { blocksAround } from '../../../../steps.js';
import { spanOf, spanOfKeyword, transitionsIn } from '../../../../tree.js';
import type { TextEdit, TextFix } from '../../../source.js';
import { insertion, type Layout } from '../../layout.js';
import { conditionAt } from './conditions.js';
import { isBefore, siblingsOf, type Site } from './site.js';

const MOST_ENDS = 3;

const isExit = (step: ast.Step | undefined): step is ast.End | ast.Goto =>
  step?.$type === 'End' || step?.$type === 'Goto';

/** An `end` as the last step of a block, or with a target a `goto`. */
export function addExit(site: Site, block: ast.Block, target?: string): TextFix {
  const owner = block.$container;
  const work = transitionsIn(block).at(-1);
  const first = owner.$type === 'Transition' ? owner : transitionsIn(block).at(0);
  const outcome = first ? `after${capitalised(first.name)}` : 'stopped';
  const exit = target === undefined ? `end ${printName(site.freshName(outcome))}` : `goto ${printName(target)}`;
  const condition = conditionAt(owner);
  const where =
    work && work === block.elements.at(-1)
      ? `after ${printName(work.name)}`
      : first
        ? `to the block of ${printName(first.name)}`
        : `to the empty branch${condition ? ` for ${site.textOf(spanOf(condition))}` : ''}`;
  const fix = { title: `Add \`${exit}\` ${where}`, edits: [append(site.layout, block, exit)] };
  // Nothing tells how much is to be done again, nor what an empty branch was for.
  return target === undefined && first ? fix : { ...fix, isUncertain: true };
}

/** Ends the case in the block of an event or a branch that the run has done work in, the latest first. */
export function forgottenEnds(site: Site): TextFix[] {
  const [last, ...earlier] = site.done;
  const blocks = new Set(earlier.flatMap((work) => work.body ?? blocksAround(work).findLast(isBranch) ?? []));
  const open = [...blocks].filter((block) => isBefore(block, last) && !isExit(block.elements.at(-1)));
  return open.slice(0, MOST_ENDS).map((block) => addExit(site, block));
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
