import { dataClausesOf, headClausesOf } from '../../flow/workflow/clauses.js';
import { defaultLoan, isWork } from '../../flow/workflow/model.js';
import type { Block, Branch, Loan, Work, Workflow, WorkflowStep } from '../../flow/workflow/model.js';
import { sameBag } from '../../net/bag.js';
import { printBag, printExpr, printName } from '../../net/notation.js';
import { INDENT, printTitle, WIDTH } from './print.js';

/** The lines of a workflow's steps. `calleeOf` gives the name of the process with an id. */
export function printSteps({ steps, pools }: Workflow, calleeOf: (id: string) => string): string[] {
  const loan = ({ pool, bag }: Loan): string => {
    const declared = pools.find(({ name }) => name === pool);
    const implied = declared && defaultLoan(declared);
    return printName(pool) + (implied && sameBag(bag, implied) ? '' : `: ${printBag(bag)}`);
  };

  const work = (it: Work): string[] => {
    const head = headClausesOf({ calls: it.calls === undefined ? undefined : calleeOf(it.calls), by: it.by });
    return [[`${it.optional ? 'optional ' : ''}${it.kind} ${printTitle(it)}`, ...head].join(' '), ...dataClausesOf(it)];
  };

  /** Each block after its words, which stand on the line of the `}` before them. */
  const chain = (parts: readonly (readonly [words: string, steps: Block])[], tail = ''): string[] => {
    const lines: string[] = [];
    for (const [words, inner] of parts) {
      const opening = [lines.pop(), words, inner.length > 0 ? '{' : '{}'].filter(Boolean).join(' ');
      lines.push(opening);
      for (const line of block(inner)) lines.push(INDENT + line);
      if (inner.length > 0) lines.push('}');
    }
    lines[lines.length - 1] += tail;
    return lines;
  };

  const branches = (all: readonly Branch[], first: string, next: string, test: string): string[] =>
    chain(
      all.map(({ condition, steps }, index) => {
        const words = [index === 0 ? first : next, condition && `${test} ${printExpr(condition)}`];
        return [words.filter(Boolean).join(' '), steps];
      }),
    );

  const step = (it: WorkflowStep): string[] => {
    if (isWork(it)) {
      const [head, ...clauses] = work(it);
      const line = [head, ...clauses].join(' ');
      return line.length <= WIDTH ? [line] : [head, ...clauses.map((clause) => INDENT + clause)];
    }
    switch (it.kind) {
      case 'if':
        return branches(it.branches, '', 'else', 'if');
      case 'choose':
        return branches(it.branches, 'choose', 'or', 'when');
      case 'parallel':
        return branches(it.branches, 'parallel', 'and', '');
      case 'while':
        return chain([[`while ${printExpr(it.condition)}`, it.steps]]);
      case 'repeat':
        return chain([['repeat', it.steps]], it.condition && ` until ${printExpr(it.condition)}`);
      case 'using':
        return chain([[`using ${it.loans.map(loan).join(', ')}`, it.steps]]);
      case 'try':
        return chain([['try', it.steps], ...it.handlers.map((on) => [work(on).join(' '), on.steps] as const)]);
      case 'goto':
        return [`goto ${printName(it.target)}`];
      case 'end':
        return [`end ${printTitle(it)}`];
    }
  };

  const block = (inner: Block): string[] => inner.flatMap(step);
  return block(steps);
}
