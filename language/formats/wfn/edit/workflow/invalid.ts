// Edits for a workflow that is invalid through one slip: a declared name that does not fit its place, or a lost branch.
import { AstUtils, type AstNode, type Reference } from 'langium';
import type * as ast from '../../../../generated/ast.js';
import type { Code } from '../../../../net/codes.js';
import { printName } from '../../../../net/notation.js';
import { barrierBetween, blocksAround } from '../../../../steps.js';
import { enclosing, spanOf, spanOfReference, writesIn } from '../../../../tree.js';
import { usesIn } from '../../../../uses.js';
import type { Span, TextFix } from '../../../source.js';
import { missingBranch } from './branches.js';
import { conditionAt, namesIn, testsOf } from './conditions.js';
import { otherPoolFixes } from './resources.js';
import { contains, isBefore, type Site } from './site.js';
import { changeTarget } from './suspects.js';

/** In the points of `flow/workflow/slips`. */
const WRONG_NAME = 2;
/** Less, for the datum that was written last. */
const LAST_WRITTEN = 0.6;

type Fits = (type: ast.DataType) => boolean;

export function invalidStepFixes(site: Site, code: Code, span: Span): TextFix[] {
  const { step, nodes } = site;
  if (!step) return [];
  if (code === 'syntax')
    return step.$type === 'Choose' && step.branches.length === 1 && nodes[0] === step ? missingBranch(site) : [];
  if (step.$type === 'Goto') return targetFixes(site, step);
  const write = enclosing(nodes[0], 'Write');
  if (code === 'duplicate-name') return write ? repeatedWriteFixes(site, write) : otherPoolFixes(site);
  const isInSpan = (node: AstNode): boolean => span.start <= spanOf(node).start && spanOf(node).end <= span.end;
  const operands = AstUtils.streamAst(step).filter((node): node is ast.Operand => node.$type === 'Operand');
  const touched = operands.filter((operand) => isInSpan(operand) || operand === nodes[0]).toArray();
  return [
    ...touched.flatMap((operand) => (operand.value ? otherData(site, operand.value, wantedOf(site, operand)) : [])),
    ...(write?.value ? otherData(site, write.datum, likeOperand(site, write.value.operands[0])) : []),
  ];
}

const isNumber: Fits = ({ kind }) => kind === 'int' || kind === 'real';

function typeOf({ scope }: Site, name: string): ast.DataType | undefined {
  const declared = scope.declarations.get(name);
  return declared?.$type === 'Datum' ? declared.type : undefined;
}

const like = (type: ast.DataType): Fits => (isNumber(type) ? isNumber : ({ kind }) => kind === type.kind);

function likeOperand(site: Site, { number, text, truth, value }: ast.Operand): Fits {
  const type = value && typeOf(site, value.$refText);
  if (type) return like(type);
  if (value) return ({ literals }) => literals.some(({ name }) => name === value.$refText);
  return number !== undefined ? isNumber : ({ kind }) => kind === (text !== undefined ? 'string' : truth && 'bool');
}

/** What its neighbours ask of an operand. */
function wantedOf(site: Site, operand: ast.Operand): Fits {
  const { operators, operands, $container: owner } = operand.$container as ast.Expression;
  const index = operands.indexOf(operand);
  const at = [index, index - 1].find((each) => !['and', 'or', undefined].includes(operators[each]));
  if (at !== undefined)
    return '+-*'.includes(operators[at]) ? isNumber : likeOperand(site, operands[at === index ? at + 1 : at]);
  const written = owner.$type === 'Write' && operands.length === 1 ? typeOf(site, owner.datum.$refText) : undefined;
  return written ? like(written) : ({ kind }) => kind === 'bool';
}

/** The data that fit in the place of one, the nearest in the text first. */
function otherData(site: Site, reference: Reference, fits: Fits): TextFix[] {
  const [old, span] = [reference.$refText, spanOfReference(reference)];
  if (site.scope.declarations.get(old)?.$type !== 'Datum') return [];
  const uses = usesIn(site.process);
  const distanceOf = (name: string): number => {
    const own = uses.filter((use) => use.reference.$refText === name);
    return own.length === 0 ? 0 : Math.min(...own.map(({ node }) => Math.abs(spanOf(node).start - span.start)));
  };
  const names = [...site.scope.declarations.keys()].filter((name) => {
    const type = typeOf(site, name);
    return name !== old && type && fits(type);
  });
  // The branches of a decision test the same data, and one condition seldom has a datum twice.
  const own = conditionAt(site.nodes[0]);
  const tests = site.step ? testsOf(site.step) : [];
  const latest = lastWritten(site, names);
  const costOf = (name: string): number =>
    WRONG_NAME -
    (latest.includes(name) ? LAST_WRITTEN : 0) +
    (own && namesIn(own).includes(name) ? 1 : -Number(tests.some((it) => namesIn(it).includes(name))));
  return names
    .map((name) => ({ text: printName(name), distance: distanceOf(name), cost: costOf(name) }))
    .sort((a, b) => a.cost - b.cost || a.distance - b.distance)
    .map(({ text, cost }) => ({ title: `Change ${printName(old)} to ${text}`, edits: [{ ...span, text }], cost }));
}

/** Those of the names that the last step before this one writes which writes any. A loop's test follows its block too. */
function lastWritten({ step, work }: Site, names: readonly string[]): string[] {
  if (!step) return [];
  const isLoop = step.$type === 'While' || step.$type === 'Repeat';
  const written = work
    .filter((each) => isBefore(each, step) || (isLoop && contains(step, each)))
    .map((each) => names.filter((name) => writesIn(each).some(({ datum }) => datum.$refText === name)));
  return written.findLast(({ length }) => length > 0) ?? [];
}

/** Either of the two may be the wrong one. */
function repeatedWriteFixes(site: Site, { datum, $container: clause }: ast.Write): TextFix[] {
  const writes = writesIn(clause.$container).filter((each) => each.datum.$refText === datum.$refText);
  const [first, second] = writes.map(({ datum: own, value }) =>
    otherData(site, own, value ? likeOperand(site, value.operands[0]) : () => true),
  );
  const hasValues = writes.some(({ value }) => value);
  return hasValues ? [...second.slice(0, 3), ...first.slice(0, 3)] : second;
}

/** The task that writes what the branch tests, and the one before it. */
function targetFixes({ work }: Site, jump: ast.Goto): TextFix[] {
  const condition = jump.$container.$container && conditionAt(jump.$container.$container);
  const tested = condition ? namesIn(condition) : [];
  const open = work.filter(
    (each) => each.kind !== 'on' && isBefore(each, jump) && !barrierBetween(blocksAround(jump), blocksAround(each)),
  );
  const writer = open.findLastIndex((each) => writesIn(each).some(({ datum }) => tested.includes(datum.$refText)));
  const targets = open.slice(Math.max(0, writer - 1), writer + 1).reverse();
  return targets.map(({ name }) => ({ ...changeTarget(jump, name), cost: WRONG_NAME }));
}
