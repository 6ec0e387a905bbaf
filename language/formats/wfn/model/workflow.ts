import type { AstNode } from 'langium';
import { defaultLoan, makeWork } from '../../../flow/workflow/model.js';
import type { Block, Branch, Loan, Work, Workflow, WorkflowStep } from '../../../flow/workflow/model.js';
import type * as ast from '../../../generated/ast.js';
import { PLAIN } from '../../../net/bag.js';
import { lookUp, NONE } from '../../../net/collections.js';
import { allOf, type Expr } from '../../../net/expression.js';
import type { Place } from '../../../net/net.js';
import { printBag } from '../../../net/notation.js';
import { blocksAround, hasBraces, isStep } from '../../../steps.js';
import { quote } from '../../../syntax/quoting.js';
import { documentsIn, placesIn, spanOf, spanOfKeyword } from '../../../tree.js';
import { insertion } from '../layout.js';
import { idsOfSteps, UNNAMED } from '../step-ids.js';
import { touchedBySyntaxErrors } from './broken-steps.js';
import { named } from './declarations.js';
import type { Expressions } from './expressions.js';
import { checkJump } from './jumps.js';
import { POOL, TASK, type Names } from './names.js';
import type { ProcessReader } from './process.js';
import type { FileReport } from './report.js';

export interface ReadWorkflow {
  /** What has an error is there as far as it is written, with a condition that cannot be read as a symbol. */
  readonly workflow: Workflow;
  /** The ids of the steps that have an error of their own. Absent if an error lies outside the steps. */
  readonly broken?: ReadonlySet<string>;
}

/** Turns the steps of one workflow into plain data. */
export class WorkflowReader {
  private readonly ids: ReadonlyMap<ast.Step, string>;
  private readonly touched: ReadonlySet<AstNode>;
  private readonly broken = new Set<string>();
  private readonly pools = new Map<ast.Place, Place>();
  /** The failures that have been laid to a step. */
  private blamed = 0;

  constructor(
    private readonly process: ast.Process,
    private readonly names: Names,
    private readonly expressions: Expressions,
    private readonly parts: ProcessReader,
    private readonly report: FileReport,
  ) {
    this.ids = idsOfSteps(process);
    this.touched = touchedBySyntaxErrors(process, report.syntax.errorSpans);
  }

  /** `shared` are the shared pools that it uses. */
  read(shared: ReadonlyMap<ast.Place, Place>): ReadWorkflow {
    const { process, report } = this;
    const { failures } = report;
    for (const node of placesIn(process)) {
      const before = report.failures;
      const pool = report.hasSyntaxError(node.$container) ? undefined : this.parts.readPlace(node);
      if (pool && report.failures === before) this.pools.set(node, pool);
    }
    for (const [node, pool] of shared) this.pools.set(node, pool);
    const given = this.documents(process.given, this.touched.has(process));
    const steps = process.elements.filter(isStep).map((step) => this.step(step));
    const workflow = { given, pools: [...this.pools.values()], steps };
    const areOnlyStepsBroken =
      report.failures - failures === this.blamed && [...this.touched].every((node) => this.ids.has(node as ast.Step));
    return areOnlyStepsBroken ? { workflow, broken: this.broken } : { workflow };
  }

  private block(block: ast.Block | undefined): Block {
    return block?.elements.map((step) => this.step(step)) ?? NONE;
  }

  private step(node: ast.Step): WorkflowStep {
    const unblamed = this.report.failures - this.blamed;
    const step = this.partsOf(node, lookUp(this.ids, node));
    const own = this.report.failures - this.blamed - unblamed;
    this.blamed += own;
    if (own > 0 || this.touched.has(node)) this.broken.add(step.id);
    return step;
  }

  private partsOf(node: ast.Step, id: string): WorkflowStep {
    switch (node.$type) {
      case 'Transition':
        return this.work(node, node.kind === 'subnet' ? 'subnet' : 'task');
      case 'If':
        this.checkElses(node);
        return { kind: 'if', id, branches: [node, ...node.elses].map((branch) => this.branch(branch)) };
      case 'Choose':
        return { kind: 'choose', id, branches: atLeastTwo(node.branches.map((branch) => this.branch(branch))) };
      case 'Parallel':
        return {
          kind: 'parallel',
          id,
          branches: atLeastTwo(node.branches.map((block) => ({ steps: this.block(block) }))),
        };
      case 'While':
        return { kind: 'while', id, condition: this.condition(node.condition), steps: this.block(node.body) };
      case 'Repeat':
        return { kind: 'repeat', id, ...this.branch(node) };
      case 'Using':
        return { kind: 'using', id, loans: this.loans(node), steps: this.block(node.body) };
      case 'Try': {
        const steps = this.block(node.body);
        const handlers = node.handlers.map((it) => ({ ...this.work(it, 'on'), steps: this.block(it.body) }));
        return { kind: 'try', id, steps, handlers };
      }
      case 'Goto':
        return { kind: 'goto', id, target: this.target(node) };
      case 'End':
        return { kind: 'end', id, ...named({ name: node.name ?? UNNAMED, label: node.label }) };
    }
  }

  private work<Kind extends Work['kind']>(node: ast.Transition, kind: Kind): Work & { readonly kind: Kind } {
    const id = lookUp(this.ids, node);
    const isTouched = this.touched.has(kind === 'on' ? node.$container : node);
    const hasDocuments = node.clauses.some((clause) => clause.$type === 'Documents');
    const documents = (kind: ast.Documents['kind']): readonly string[] =>
      this.documents(documentsIn(node, kind), isTouched);
    const head = {
      id,
      ...(node.label !== undefined && { label: node.label }),
      ...(node.optional && { optional: true as const }),
      ...(node.by && { by: node.by.$refText }),
      ...(hasDocuments && { needs: documents('needs'), takes: documents('takes'), gives: documents('gives') }),
    };
    if (isTouched || node.name === undefined) {
      this.report.fail();
      return makeWork(kind, node.name ?? id, head);
    }
    const { calls, reads, writes, requires, ensures } = this.parts.readTransition(node);
    const guards = node.clauses.flatMap((it) => (it.$type === 'Guard' ? this.condition(it.condition, node) : []));
    return makeWork(kind, node.name, {
      ...head,
      reads,
      writes,
      requires,
      ensures,
      ...(calls !== undefined && { calls }),
      ...(guards.length > 0 && { when: allOf(guards) }),
    });
  }

  /** One that is listed twice counts once. */
  private documents(nodes: readonly ast.Document[], isTouched: boolean): readonly string[] {
    if (!isTouched) for (const node of nodes) this.parts.datum(node);
    return nodes.length === 0 ? NONE : [...new Set(nodes.flatMap(({ datum }) => datum?.$refText ?? []))];
  }

  private branch({ condition, body }: ast.If | ast.Else | ast.Branch | ast.Repeat): Branch {
    return condition ? { condition: this.condition(condition), steps: this.block(body) } : { steps: this.block(body) };
  }

  private condition(node: ast.Expression | undefined, transition?: ast.Transition): Expr {
    const text = node?.$cstNode?.text;
    const isWhole = node && text && !this.report.hasSyntaxError(node);
    const condition = isWhole ? this.expressions.condition(node, { transition }) : this.report.fail();
    return condition ?? { kind: 'symbol', name: text || UNNAMED };
  }

  private checkElses({ elses }: ast.If): void {
    const plain = elses.findIndex(({ condition }) => !condition);
    const extra = plain < 0 ? undefined : elses.at(plain + 1);
    if (!extra || this.touched.has(extra.$container)) return;
    const related = [{ message: 'The first one is here.', span: spanOfKeyword(elses[plain], 'else') }];
    const message = 'This `if` already has an `else`, which takes all other cases.';
    this.report.error('syntax', message, spanOfKeyword(extra, 'else'), { related });
  }

  private loans(using: ast.Using): Loan[] {
    const loans = new Map<string, Loan>();
    for (const node of using.loans) {
      const pool = node.pool?.$refText ?? UNNAMED;
      const bag = this.touched.has(using) ? undefined : this.loanBag(node);
      if (loans.has(pool) && bag) {
        const message = `This \`using\` already borrows from ${quote(pool)}: join the bags with \`&\`.`;
        this.report.error('duplicate-name', message, spanOf(node, 'pool'));
      }
      loans.set(pool, { pool, bag: bag ?? NONE });
    }
    return [...loans.values()];
  }

  private loanBag(node: ast.Loan): Loan['bag'] | undefined {
    const { pool: reference } = node;
    const found = this.names.scope.nodes.get(reference.$refText);
    const declared = this.names.check(found, POOL, { node, property: 'pool', reference });
    if (node.bag) return this.parts.bag(node.bag);
    const pool = declared && this.pools.get(declared);
    if (!pool) return this.report.fail();
    const bag = defaultLoan(pool);
    if (bag) return bag;
    const tokens = pool.bag.map(({ token }) => printBag([{ token, count: 1 }]));
    const held = pool.bag.map(({ token }) => (token === PLAIN ? 'plain tokens' : quote(token))).join(' and ');
    const message = `${quote(pool.name)} holds ${held}, so a loan must say what it borrows.`;
    const span = spanOf(node);
    return this.report.error('type-error', message, span, {
      candidates: () => tokens.map((it) => ({ title: `Borrow ${quote(it)}`, edits: [insertion(span.end, `: ${it}`)] })),
    });
  }

  private target(node: ast.Goto): string {
    const { target: reference } = node;
    if (!reference || this.touched.has(node)) return reference?.$refText ?? UNNAMED;
    const found = this.names.scope.nodes.get(reference.$refText);
    const target = this.names.check(found, TASK, { node, property: 'target', reference });
    // Without all its braces, the blocks of a workflow are a guess.
    const isGuess = [node, target].some((it) => it && blocksAround(it).some((block) => !hasBraces(block)));
    if (isGuess) this.report.fail();
    else if (target) checkJump(node, target, this.report);
    return reference.$refText;
  }
}

/** A block that a repair supplied whole is not in the syntax tree. */
function atLeastTwo(branches: Branch[]): Branch[] {
  while (branches.length < 2) branches.push({ steps: NONE });
  return branches;
}
