import { lowerWorkflow } from '../../../flow/workflow/lower.js';
import { relowerWorkflow } from '../../../flow/workflow/relower.js';
import type * as ast from '../../../generated/ast.js';
import { CallGraph } from '../../../net/calls.js';
import { cached, lookUp } from '../../../net/collections.js';
import type { InputLimits } from '../../../net/limits.js';
import { makeNet, type Datum, type Model, type Net, type Place, type Role } from '../../../net/net.js';
import { isSubjectOfFile } from '../../../net/rule.js';
import { usesSharedPool } from '../../../net/shared-pools.js';
import { freeName } from '../../../net/unique-names.js';
import { Scopes, type FileScope, type ProcessScope } from '../../../scope.js';
import { quote } from '../../../syntax/quoting.js';
import {
  between,
  declarationsIn,
  enclosing,
  fileOf,
  importsIn,
  isDeclaration,
  kindOf,
  placesIn,
  processesIn,
  rulesIn,
  spanOf,
  spanOfKeyword,
  withArticle,
} from '../../../tree.js';
import type { Declared } from '../../../tree.js';
import type { Problem } from '../../source.js';
import { named, readDeclaration } from './declarations.js';
import { finishedBefore } from './draft.js';
import { Expressions } from './expressions.js';
import type { ImportedDiagram } from '../imported-diagram.js';
import type { ImportGraph, WfnFile } from '../imports.js';
import { NodeCache } from './node-cache.js';
import { checkLogic } from './logic.js';
import { mayBeLost, processAt } from './lost-names.js';
import { Names, PROCESS } from './names.js';
import { ProcessReader } from './process.js';
import { FileReport } from './report.js';
import { RuleReader, type WrittenRule } from './rules.js';
import { sharedPoolsUsedBy } from './shared-pools.js';
import { WorkflowReader } from './workflow.js';

/** Turns the syntax trees of a file and its imports into the plain model. */
export class ModelBuilder {
  readonly scopes: Scopes;
  readonly used = new Set<Declared>();
  /** By id. */
  readonly processes = new Map<string, ast.Process>();
  readonly ids = new Map<ast.Process, string>();
  /** By id, what the file that is read says of a process's rules. */
  readonly rules = new Map<string, { readonly written: WrittenRule[]; block?: ast.Rules }>();
  /** By id, the processes that come from a BPMN, XPDL or PNML file, each with the id that it has there. */
  readonly drawn = new Map<string, { readonly file: WfnFile; readonly id: string }>();
  private readonly nets = new Map<string, Net>();
  private readonly declarations = new Map<Declared, Role | Datum>();
  /** The shared pools that have no error. */
  private readonly pools = new Map<ast.Place, Place>();
  private readonly reports = new Map<ast.File, FileReport>();
  private readonly visible = new Map<FileScope['declarations'], Pick<Net, 'roles' | 'resources' | 'data'>>();

  constructor(
    private readonly graph: ImportGraph,
    private readonly limits: InputLimits,
  ) {
    this.scopes = new Scopes((node) => graph.target(node)?.root);
    for (const file of graph.files) this.readTopLevel(file);
    for (const file of graph.files) this.readSharedPools(file);
    for (const [process, id] of this.ids) {
      const net = this.readProcess(id, process);
      if (!this.drawn.has(id)) this.nets.set(id, net);
    }
    for (const { root } of graph.files) {
      for (const owner of root.elements)
        if (owner.$type === 'Process' || owner.$type === 'Rules') this.readRules(owner);
    }
    for (const [id, { written }] of this.rules) {
      this.nets.set(id, { ...lookUp(this.nets, id), rules: written.map(({ rule }) => rule) });
    }
  }

  model(): Model {
    const subjects = [...this.nets.values()].filter(isSubjectOfFile);
    const nets = new Set(subjects.sort((a, b) => Number(a.imported ?? false) - Number(b.imported ?? false)));
    for (const net of this.sharers()) nets.add(net);
    for (const net of nets) {
      for (const { calls } of net.transitions) {
        const callee = calls === undefined ? undefined : this.nets.get(calls);
        if (callee) nets.add(callee);
      }
    }
    return { nets: [...nets] };
  }

  /** The processes of all files that use a shared pool, themselves or through their calls. */
  private sharers(): Net[] {
    const nets = [...this.nets.values()];
    const users = nets.filter(usesSharedPool);
    if (users.length === 0) return users;
    const calls = new CallGraph({ nets });
    return users.flatMap(({ id }) => [id, ...calls.callersOf(id)]).map((id) => calls.net(id));
  }

  /** The errors in a file's own text, in its order. */
  problemsOf(file: ast.File): Problem[] {
    const problems = this.reportOf(file).problems.toSorted((a, b) => a.span.start - b.span.start);
    const owners = new Set(problems.map(({ process }) => process));
    const isUnexplained = (id: string | undefined): boolean =>
      id !== undefined && !owners.has(id) && lookUp(this.nets, id).invalid === true;
    if (owners.has(undefined) || !processesIn(file).some((node) => isUnexplained(this.ids.get(node)))) return problems;
    // A syntax error can void a process beside the one that it is found in, and is then an error of the whole file.
    return problems.map((problem) => (problem.code === 'syntax' ? { ...problem, process: undefined } : problem));
  }

  private reportOf(file: ast.File): FileReport {
    return cached(this.reports, file, () => new FileReport(file));
  }

  private freeId(name: string): string {
    return freeName(name, (id) => this.processes.has(id) || this.drawn.has(id), '#');
  }

  private addDrawn(file: WfnFile, { source, processes }: ImportedDiagram): void {
    const ids = new Map<string, string>();
    for (const net of source.model.nets) {
      const id = this.freeId(net.name);
      ids.set(net.id, id);
      this.drawn.set(id, { file, id: net.id });
    }
    for (const net of source.model.nets) {
      const id = lookUp(ids, net.id);
      const transitions = net.transitions.map((it) =>
        it.calls === undefined ? it : { ...it, calls: ids.get(it.calls) },
      );
      this.nets.set(id, { ...net, id, imported: true, transitions });
    }
    for (const [process, { net }] of processes) this.ids.set(process, lookUp(ids, net.id));
  }

  private readTopLevel(file: WfnFile): void {
    const { root, path, diagram } = file;
    if (diagram) return this.addDrawn(file, diagram);
    const report = this.reportOf(root);
    for (const process of processesIn(root).filter(({ name }) => name !== undefined)) {
      const id = this.freeId(process.name);
      this.processes.set(id, process);
      this.ids.set(process, id);
    }
    for (const problem of report.syntax.problems) {
      const owner = processAt(root, problem.span.start);
      report.problems.push(owner ? { ...problem, process: this.ids.get(owner) } : problem);
    }
    for (const node of importsIn(root)) {
      const failure = report.hasSyntaxError(node) ? undefined : this.graph.failure(node);
      if (failure) report.problems.push(failure);
    }
    this.declare(root, report, path);
    const pools = new Set<Declared>(placesIn(root));
    const isHere = (node: Declared): boolean => pools.has(node) || (node.$container === root && isDeclaration(node));
    this.reportDuplicates(this.scopes.ofFile(root), report, isHere);
  }

  private readSharedPools({ root, path }: WfnFile): void {
    const report = this.reportOf(root);
    for (const node of placesIn(root).filter(({ $container }) => !report.hasSyntaxError($container))) {
      const { failures } = report;
      const names = this.namesIn(
        { ...this.scopes.ofFile(root), nodes: new Map(), symbols: () => new Map() },
        node.$container,
        root,
      );
      const expressions = new Expressions(names, report, this.limits.nesting);
      const reader = new ProcessReader(names, expressions, report, ({ name }) => name, undefined);
      if (node.capacity === undefined) {
        const pool = reader.readPlace(node);
        names.reportUnknown();
        if (report.failures === failures) this.pools.set(node, { ...pool, declaredIn: path });
      } else {
        const message = `${quote(node.name)} is a pool that all cases share, so it has no \`capacity\`: it never holds more than at first.`;
        report.error('type-error', message, between(spanOfKeyword(node, 'capacity'), spanOf(node, 'capacity')));
      }
    }
  }

  private declare(owner: ast.File | ast.Process, report: FileReport, declaredIn?: string): void {
    for (const node of declarationsIn(owner)) {
      const declaration = readDeclaration(node, report, declaredIn);
      if (declaration) this.declarations.set(node, declaration);
    }
  }

  private readProcess(id: string, process: ast.Process): Net {
    const file = fileOf(process);
    const report = this.reportOf(file);
    const scope = this.scopes.ofProcess(process);
    const failures = report.failures;
    report.process = id;
    this.declare(process, report);
    this.reportDuplicates(
      scope,
      report,
      (node) => node === process || (node.$container !== file && enclosing(node, 'Process') === process),
    );
    const names = this.namesIn(scope, process, file);
    const expressions = new Expressions(names, report, this.limits.nesting);
    const idOf = (callee: ast.Process): string => this.ids.get(callee) ?? callee.name;
    const parts = new ProcessReader(names, expressions, report, idOf, this.cacheFor(scope));
    const head = makeNet(process.name, {
      ...named(process),
      id,
      ...(process.logic && { logic: true }),
      ...(file !== this.graph.files[0].root && { imported: true }),
    });
    const shared = new Map<ast.Place, Place>();
    for (const node of sharedPoolsUsedBy(process, scope, report)) {
      const pool = this.pools.get(node);
      this.used.add(node);
      if (pool) shared.set(node, pool);
      else report.fail();
    }
    const places = [...shared.values()];
    const areDeclarationsValid = report.failures === failures;
    const body = process.workflow
      ? new WorkflowReader(process, names, expressions, parts, report).read(shared)
      : parts.read(process);
    names.reportUnknown();
    checkLogic(process, report);
    const isValid = report.failures === failures && !report.hasSyntaxError(process);
    const declared = this.declaredIn(scope);
    if (!('workflow' in body)) {
      const all = places.length > 0 ? [...body.places, ...places] : body.places;
      return isValid ? { ...head, ...declared, ...body, places: all } : { ...head, places, invalid: true };
    }
    const { workflow, broken } = body;
    if (isValid) return { ...head, ...relowerWorkflow(id, workflow, declared) };
    const draft = broken && areDeclarationsValid && !head.imported && finishedBefore(broken, workflow, declared);
    return {
      ...head,
      ...declared,
      places,
      invalid: true,
      workflow,
      ...(draft && { draft: { ...head, ...lowerWorkflow(draft, declared) } }),
    };
  }

  /** For references in `file` to what `owner` can see. */
  private namesIn(scope: ProcessScope, owner: ast.Process | ast.Rules | ast.Places, file: ast.File): Names {
    return new Names(scope, this.reportOf(file), {
      used: this.used,
      isBroken: (node) => isDeclaration(node) && !this.declarations.has(node),
      mayBeLost: (name, isNode) => mayBeLost(name, isNode, owner, scope.imports),
      pathOf: (root) => this.pathOf(root, file),
    });
  }

  /** Those of an imported file are read for their errors only: they are judged when that file is checked. */
  private readRules(owner: ast.Process | ast.Rules): void {
    const [file, nodes] = [fileOf(owner), rulesIn(owner)];
    const report = this.reportOf(file);
    const process = owner.$type === 'Rules' ? this.subjectOf(owner) : nodes.length > 0 ? owner : undefined;
    const id = process && this.ids.get(process);
    if (!process || id === undefined) return;
    report.process = id;
    const names = this.namesIn(this.scopes.ofProcess(process), process, file);
    const work = this.drawn.get(id)?.file.diagram?.processes.get(process)?.work;
    const transitionsOf = (step: string): string[] => work?.get(step)?.map(({ name }) => name) ?? [step];
    const expressions = new Expressions(names, report, this.limits.nesting);
    const written = new RuleReader(names, expressions, report, transitionsOf).read(nodes);
    names.reportUnknown();
    if (file !== this.graph.files[0].root) return;
    const known = this.rules.get(id);
    const block = known?.block ?? (owner.$type === 'Rules' ? owner : undefined);
    this.rules.set(id, { written: [...(known?.written ?? []), ...written], block });
  }

  private subjectOf(node: ast.Rules): ast.Process | undefined {
    const [file, reference] = [fileOf(node), node.process];
    if (!reference?.$refText) return undefined;
    this.reportOf(file).process = undefined;
    const names = this.namesIn({ ...this.scopes.ofFile(file), nodes: new Map(), symbols: () => new Map() }, node, file);
    const process = names.check(this.scopes.subjectOf(node), PROCESS, { node, property: 'process', reference });
    names.reportUnknown();
    return process;
  }

  private cacheFor(scope: ProcessScope): NodeCache | undefined {
    const declarations = [...scope.declarations.values()];
    if (scope.duplicates.size > 0 || !declarations.every((node) => this.declarations.has(node))) return undefined;
    const meanings = declarations.map((node) => [node.$type, this.declarations.get(node)]);
    return new NodeCache(scope, [this.limits.nesting, meanings], this.used);
  }

  private declaredIn({ declarations }: FileScope): Pick<Net, 'roles' | 'resources' | 'data'> {
    const ofType = (type: string): (Role & Datum)[] =>
      [...declarations.values()].flatMap((node) => (node.$type === type && this.declarations.get(node)) || []);
    return cached(this.visible, declarations, () => ({
      roles: ofType('Role'),
      resources: ofType('Resource'),
      data: ofType('Datum'),
    }));
  }

  private reportDuplicates({ duplicates }: FileScope, report: FileReport, isHere: (node: Declared) => boolean): void {
    for (const [first, others] of duplicates) {
      for (const node of others.filter(isHere)) {
        const isNear = fileOf(first) === fileOf(node);
        const where = isNear ? '' : ` in ${quote(this.pathOf(fileOf(first), fileOf(node)))}`;
        const related = isNear ? [{ message: 'It is declared here too.', span: spanOf(first, 'name') }] : [];
        const message = `${quote(node.name)} is already the name of ${withArticle(kindOf(first) ?? 'step')}${where}.`;
        if (report.hasSyntaxError(node) && node.$type !== 'Process') report.fail();
        else report.error('duplicate-name', message, spanOf(node, 'name'), { related });
      }
    }
  }

  /** The path of a file as another imports it. */
  private pathOf(file: ast.File, importer: ast.File): string {
    return importsIn(importer).find((node) => this.graph.target(node)?.root === file)?.path ?? '';
  }
}
