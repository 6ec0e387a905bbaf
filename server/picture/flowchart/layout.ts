import {
  isTask,
  stepsIn,
  type Block,
  type Work,
  type Workflow,
  type WorkflowStep,
} from '../../../language/flow/workflow/model.js';
import { sizeOf } from '../../../language/net/bag.js';
import { Lists } from '../../../language/net/collections.js';
import type { Expr } from '../../../language/net/expression.js';
import { printBag, printExpr } from '../../../language/net/notation.js';
import { decision, parallel, sideBranch, type DrawnBranch, type Exit } from './branches.js';
import { FINISH, joinOf, START, type ChartFigure, type Flowchart, type Way } from './chart.js';
import { labelOf, namedFigure, plainFigure, workFigure } from './figures.js';
import { framed, interruptible } from './frames.js';
import { testAfter, testBefore } from './loops.js';
import { single, turnOff, type Piece } from './piece.js';
import { sequence } from './sequence.js';
import { Sheet } from './sheet.js';

const MARGIN = 14;

/** It follows the blocks as they are written, so an edit moves little. The workflow may be an unfinished draft. */
export function flowchartOf(workflow: Workflow): Flowchart {
  const pieces = new Pieces(workflow);
  const given = workflow.given.length > 0 ? `with ${workflow.given.join(', ')}` : '';
  const start = given
    ? namedFigure('given', START, `start ${given}`, `start ${given}`)
    : plainFigure('start', START, 'start');
  const steps = [single(start, true), ...workflow.steps.map((step) => pieces.of(step))];
  const finish = steps[steps.length - 1].continues ? [single(plainFigure('finish', FINISH, 'finished'), false)] : [];
  const whole = sequence([...steps, ...finish]);
  const sheet = new Sheet();
  whole.draw(sheet, { x: MARGIN + whole.left, y: MARGIN }, []);
  const { nodes, edges } = sheet;
  return {
    topDown: true,
    width: whole.left + whole.right + 2 * MARGIN,
    height: whole.height + 2 * MARGIN,
    nodes,
    edges,
    roles: [...new Set(nodes.flatMap(({ role }) => role ?? []))],
  };
}

class Pieces {
  /** By name, the id of each task and subnet. */
  private readonly targets = new Map<string, string>();
  /** By the id of their target, the ids of the `goto`s. */
  private readonly jumps = new Lists<string | undefined, string>();

  constructor(workflow: Workflow) {
    const steps = stepsIn(workflow.steps);
    for (const step of steps) if (isTask(step)) this.targets.set(step.name, step.id);
    for (const step of steps) if (step.kind === 'goto') this.jumps.add(this.targets.get(step.target), step.id);
  }

  of(step: WorkflowStep): Piece {
    const { id } = step;
    const exit = (text: string, part: Way['part'], branch?: number): Exit => ({
      label: labelOf(text),
      way: { step: id, part, branch },
    });
    const into = (steps: Block, way: Exit): DrawnBranch => ({ ...way, body: this.block(steps) });
    const diamond = (description: string): ChartFigure => plainFigure('decision', id, description);
    switch (step.kind) {
      case 'task':
      case 'subnet':
        return this.work(step);
      case 'if': {
        const tested = step.branches.filter(({ condition }) => condition);
        const tests = tested.map(({ condition }, index) => `${index > 0 ? 'else if ' : ''}${said(condition)}`);
        const taken = tested.map(({ steps }, index) => into(steps, exit(tests[index], 'enter', index)));
        const rest = step.branches.filter(({ condition }) => !condition).flatMap(({ steps }) => steps);
        const [figure, otherwise] = [diamond(`if ${tests.join(' ')}`), exit('else', 'skip', tested.length - 1)];
        if (tested.length === 1 && tested[0].steps.length > 0 && rest.length === 0)
          return sideBranch(figure, taken[0], otherwise);
        return decision(figure, [...taken, into(rest, otherwise)]);
      }
      case 'choose': {
        const branches = step.branches.map(({ condition, steps }, index) =>
          into(steps, exit(said(condition), 'enter', index)),
        );
        return branches.length > 0 ? decision(diamond('choose'), branches) : single(diamond('choose'), true);
      }
      case 'parallel': {
        const [fork, join] = [
          plainFigure('bar', id, 'parallel'),
          plainFigure('bar', joinOf(id), 'all branches are through'),
        ];
        const branches = step.branches.map(({ steps }) => this.block(steps));
        return parallel(fork, join, branches.length > 0 ? branches : [sequence([])]);
      }
      case 'while': {
        const test = `while ${printExpr(step.condition)}`;
        return testBefore(diamond(test), into(step.steps, exit(test, 'enter')), exit('else', 'skip'));
      }
      case 'repeat': {
        const until = step.condition && `until ${printExpr(step.condition)}`;
        return testAfter(
          diamond(`repeat ${until ?? ''}`),
          into(step.steps, exit('again', 'again')),
          exit(until ?? '', 'leave'),
        );
      }
      case 'using': {
        const caption = `using ${step.loans.map(({ pool, bag }) => (sizeOf(bag) > 1 ? `${pool}: ${printBag(bag)}` : pool)).join(', ')}`;
        return framed(plainFigure('frame', id, caption, caption), this.block(step.steps));
      }
      case 'try': {
        const handlers = step.handlers.map((event) =>
          sequence([this.work(event), ...event.steps.map((it) => this.of(it))]),
        );
        return interruptible(plainFigure('frame', id, 'try', 'try'), this.block(step.steps), handlers);
      }
      case 'goto': {
        const [target, text] = [this.targets.get(step.target), `goto ${step.target}`];
        return target === undefined ? single(namedFigure('goto', id, text, text), false) : turnOff(id, target);
      }
      case 'end':
        return single(namedFigure('outcome', id, step.label ?? step.name, `end ${step.name}`), false);
    }
  }

  private work(work: Work): Piece {
    return single(workFigure(work), true, this.jumps.of(work.id));
  }

  private block(block: Block): Piece {
    return sequence(block.map((step) => this.of(step)));
  }
}

function said(condition: Expr | undefined): string {
  return condition ? printExpr(condition) : '';
}
