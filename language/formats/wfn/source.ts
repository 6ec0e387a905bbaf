import type * as ast from '../../generated/ast.js';
import type { Anchor } from '../../net/anchor.js';
import { CallGraph } from '../../net/calls.js';
import { CODES } from '../../net/codes.js';
import { cached } from '../../net/collections.js';
import type { InputLimits } from '../../net/limits.js';
import { syntaxOf } from '../../syntax/parser.js';
import { quote } from '../../syntax/quoting.js';
import { importsIn, spanOf, type Declared } from '../../tree.js';
import type { OtherFile, Problem, Source, Span, TextFix } from '../source.js';
import { PoolFile } from './edit/pools/pool-file.js';
import { poolDeadlockFixes } from './edit/pools/propose.js';
import { textEditsFor } from './edit/process.js';
import { addRule } from './edit/rules/add.js';
import { ruleFixes } from './edit/rules/propose.js';
import { invalidStepFixes } from './edit/workflow/invalid.js';
import { workflowFixes } from './edit/workflow/propose.js';
import { memberFixes } from './edit/workflow/resources.js';
import { Site } from './edit/workflow/site.js';
import { ignoresIn } from './ignore.js';
import { ImportGraph, type Imported, type WfnFile } from './imports.js';
import { locateInWorkflow, spanOfStep } from './locate-step.js';
import { locate } from './locate.js';
import { ModelBuilder } from './model/builder.js';
import { unfinishedNet } from './model/unfinished.js';
import { unusedDeclarations } from './model/unused.js';
import { stepNodesById } from './step-ids.js';

/** How a file is tied to others. */
export interface Links {
  open(node: ast.Import): Imported | undefined;
  /** Where the files that import this one are known. */
  isUsedElsewhere?(node: Declared): boolean;
}

export function sourceOf(file: WfnFile, links: Links, limits: InputLimits): Source {
  const { root } = file;
  const graph = new ImportGraph(file, limits.importDepth, (node) => links.open(node));
  const builder = new ModelBuilder(graph, limits);
  const { processes, scopes, used } = builder;
  const errors = [...brokenImports(graph, builder), ...builder.problemsOf(root)];
  const isUsed = (node: Declared): boolean => used.has(node) || links.isUsedElsewhere?.(node) === true;
  const model = builder.model();
  const steps = new Map<ast.Process, Map<string, ast.Step>>();
  const stepsOf = (process: ast.Process): Map<string, ast.Step> => cached(steps, process, () => stepNodesById(process));
  const locateIn = (id: string, process: ast.Process, anchor: Anchor): Span => {
    const net = process.workflow ? model.nets.find((it) => it.id === id) : undefined;
    const inSteps = net && locateInWorkflow(net.draft ?? net, stepsOf(process), anchor);
    return inSteps ?? locate(process, scopes.ofProcess(process), anchor);
  };
  const syntaxErrors = errors.filter(({ code }) => code === 'syntax').length;
  const withStepFixes = (problem: Problem): Problem => {
    const { code, span, candidates } = problem;
    if (code !== 'type-error' && code !== 'duplicate-name' && code !== 'syntax') return problem;
    // After another syntax error any part of a step may be missing.
    if (syntaxErrors > Number(code === 'syntax')) return problem;
    const isAround = (it: ast.Process): boolean => spanOf(it).start <= span.start && span.end <= spanOf(it).end;
    const [id, process] = [...processes].find(([, it]) => it.workflow && it.$container === root && isAround(it)) ?? [];
    const net = model.nets.find((it) => it.id === id);
    if (!process || !net) return problem;
    const inSteps = (): TextFix[] =>
      invalidStepFixes(new Site(process, scopes.ofProcess(process), net, [span], undefined), code, span);
    return { ...problem, candidates: () => [...(candidates?.() ?? []), ...inSteps()] };
  };
  const otherFiles = new Map<WfnFile, OtherFile>();
  let ignores: Source['ignores'];
  const source: Source = {
    format: 'wfn',
    model,
    problems: [
      ...errors.map(withStepFixes),
      ...approximatedSubjects(builder),
      ...unusedDeclarations(root, builder.ids, errors, isUsed),
    ],
    locate(id, anchor) {
      const [process, rules] = [processes.get(id), builder.rules.get(id)];
      const rule = anchor.kind === 'rule' ? rules?.written.at(anchor.index) : undefined;
      if (rule) return spanOf(rule.node);
      if (process?.$container === root) return locateIn(id, process, anchor);
      return rules?.block ? spanOf(rules.block, 'process') : { start: 0, end: 0 };
    },
    locateImported(id, anchor) {
      const [process, drawn] = [processes.get(id), builder.drawn.get(id)];
      const other = drawn?.file ?? graph.files.find((it) => it.root === process?.$container);
      if (!other || other === file || anchor.kind === 'rule') return undefined;
      const span = process ? locateIn(id, process, anchor) : other.diagram?.source.locate(drawn?.id ?? id, anchor);
      return span && { span, file: cached(otherFiles, other, () => asOtherFile(other)) };
    },
    unfinished(net) {
      const process = processes.get(net.id);
      if (process?.$container !== root || process.workflow) return undefined;
      return unfinishedNet(net, process, scopes.ofProcess(process), errors);
    },
    locateElement(id, element) {
      const process = processes.get(id);
      if (process?.$container !== root) return undefined;
      const step = stepsOf(process).get(element.id);
      return element.kind === 'process' ? spanOf(process, 'name') : step && spanOfStep(step);
    },
    textEdits(id, edits) {
      const [process, net] = [processes.get(id), model.nets.find((it) => it.id === id)];
      if (process?.$container !== root || !net || net.invalid || net.workflow) return [];
      return textEditsFor(process, net, edits, (callee) => processes.get(callee)?.name ?? callee);
    },
    proposeFixes(request) {
      const { process: id, code, anchors, run, stuckCases } = request;
      if (stuckCases) return poolDeadlockFixes(new PoolFile(root, scopes.ofFile(root), model, processes), stuckCases);
      const [process, net] = [processes.get(id), model.nets.find((it) => it.id === id)];
      if (process?.$container !== root || !net || net.invalid) return [];
      if (!net.workflow && code !== 'no-actor' && code !== 'broken-rule') return [];
      const spans = anchors.map(({ anchor }) => source.locate(id, anchor));
      const site = new Site(process, scopes.ofProcess(process), net, spans, run);
      if (code === 'broken-rule') return ruleFixes(site, (edits) => source.textEdits?.(id, edits) ?? []);
      // The other fixes of a process are edits of its net, which has no say over the members of a role.
      return net.workflow ? workflowFixes(site, request) : memberFixes(site);
    },
    addRule(id, rule) {
      const [process, block, drawn] = [processes.get(id), builder.rules.get(id)?.block, builder.drawn.get(id)];
      const owner = block ?? (process?.$container === root ? process : undefined);
      const subject = scopes.subjectOf(block);
      return owner && addRule(owner, rule, subject && drawn?.file.diagram?.processes.get(subject)?.work);
    },
    ignores: (code, span) => (ignores ??= ignoresIn(root))(code, span),
  };
  return source;
}

function asOtherFile({ path, root, diagram }: WfnFile): OtherFile {
  return { path, text: diagram?.text ?? syntaxOf(root).text, elementAt: diagram?.source.elementAt };
}

/** What an import could not carry over may change whether a rule holds. */
function approximatedSubjects({ rules, drawn }: ModelBuilder): Problem[] {
  return [...rules].flatMap(([id, { block }]): Problem | [] => {
    const subject = drawn.get(id);
    if (!subject?.file.diagram || !block) return [];
    const { source } = subject.file.diagram;
    const involved = new Set([undefined, subject.id, ...new CallGraph(source.model).calleesOf(subject.id)]);
    const notes = source.problems.filter(
      ({ code, process }) => code === 'approximated-import' && involved.has(process),
    );
    if (notes.length === 0) return [];
    const file = asOtherFile(subject.file);
    return {
      code: 'approximated-import',
      message: `These rules are judged on an approximation of ${quote(block.process.$refText)}: ${notes[0].message}`,
      span: spanOf(block, 'process'),
      process: id,
      related: notes.map(({ message, span }) => ({ message, span, file })),
    };
  });
}

/** An error in an imported file is shown at the import that leads to it, once. */
function brokenImports(graph: ImportGraph, builder: ModelBuilder): Problem[] {
  const imports = importsIn(graph.files[0].root);
  const direct = new Set(imports.map((node) => graph.target(node)?.root));
  const told = new Set<ast.File>();
  const errorsIn = ({ root, diagram }: WfnFile): Problem[] => [
    ...(diagram?.source.problems.filter(({ code }) => CODES[code].verdict === 'invalid') ?? []),
    ...builder.problemsOf(root),
  ];
  return imports.flatMap((node) => {
    const broken = graph
      .behind(node)
      .filter(({ root }, index) => !told.has(root) && (index === 0 || !direct.has(root)))
      .find((file) => errorsIn(file).length > 0);
    if (!broken) return [];
    told.add(broken.root);
    const [{ code, message, span }] = errorsIn(broken);
    const line = asOtherFile(broken)
      .text.slice(0, span.start)
      .split(/\r\n?|\n/).length;
    const isDirect = broken.root === graph.target(node)?.root;
    const name = quote(broken.path.replace(/^.*[\\/]/, ''));
    const subject = isDirect ? quote(node.path) : `${quote(node.path)} depends on ${name}, which`;
    return [{ code, message: `${subject} has an error on line ${line}: ${message}`, span: spanOf(node, 'path') }];
  });
}
