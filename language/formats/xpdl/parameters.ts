import { dataIn } from '../../net/expression.js';
import type { DataType } from '../../net/net.js';
import { quoted } from '../../net/notation.js';
import { capitalised } from '../../net/words.js';
import { parseCondition } from '../conditions/parse.js';
import { isNumeric } from '../conditions/typing.js';
import { reportUndeclared, variableAt } from '../../flow/data/conditions.js';
import { approximate, type FlowNode, type Variable } from '../../flow/model.js';
import { mention } from '../../flow/wording.js';
import type { Span } from '../source.js';
import type { XmlElement } from '../xml/element.js';
import type { ProcessContext } from './context.js';
import { attribute, extended, idOf, listed, word } from './elements.js';
import type { Found } from './packages.js';
import { formalParametersOf, typeOf } from './variables.js';

const NOUNS = {
  bool: 'a truth value',
  int: 'a whole number',
  real: 'a number',
  string: 'a string',
  enum: 'a listed value',
};

/** The variable of a name or path. One that is not declared is reported. */
export function variableNamed(name: string, span: Span, { pool, report }: ProcessContext): Variable | undefined {
  const known = variableAt(pool.variables, name);
  if (known) return known;
  const alike = [...pool.variables].find(([key]) => key.toLowerCase() === name.toLowerCase());
  if (alike)
    report.add('approximated-import', `${quoted(name)} is not declared, and is read as ${quoted(alike[0])}.`, span);
  else if (pool.declaresVariables) reportUndeclared(name, pool, span, report);
  return alike?.[1];
}

/** The variables that an expression names. In a script that cannot be read, they are sought word by word. */
export function addReads(node: FlowNode, text: string, span: Span, context: ProcessContext): void {
  const parsed = parseCondition(text, context.nesting);
  const variables =
    parsed.kind === 'parsed' && !(parsed.prose && text.includes(' '))
      ? dataIn(parsed.expr).map((name) => variableNamed(name, span, context))
      : text.split(/[^\p{ID_Continue}$]+/u).map((name) => context.pool.variables.get(name));
  for (const variable of variables) if (variable) node.reads.push({ variable, span });
}

/** Turns the actual parameters of a call into reads and writes, by the modes of the callee's formal ones. */
export function passParameters(
  node: FlowNode,
  call: XmlElement,
  callee: Found | undefined,
  context: ProcessContext,
): void {
  const actuals = listed(call, 'ActualParameters', 'ActualParameter');
  const formals = callee && !callee.element.child('ExternalReference') ? formalParametersOf(callee.element) : undefined;
  const title = callee ? quoted(attribute(callee.element, 'Name') ?? idOf(callee.element)) : '';
  const mappings = listed(call, 'DataMappings', 'DataMapping');
  if (formals && mappings.length === 0 && formals.length !== actuals.length) {
    const given = `${actuals.length} ${actuals.length === 1 ? 'parameter' : 'parameters'}`;
    const expected =
      formals.length > 0 ? `${formals.length} (${formals.map((formal) => quoted(idOf(formal))).join(', ')})` : 'none';
    return context.report.add(
      'type-error',
      `${capitalised(mention(node))} passes ${given} to ${title}, which takes ${expected}.`,
      call.tag,
    );
  }
  const waits = word(call, 'Execution') !== 'ASYNCHR';
  const computedBy = !formals
    ? 'what it calls'
    : extended(callee?.element, 'Script').length > 0
      ? 'its script'
      : undefined;
  const pass = (actual: XmlElement, mode: string, formal: XmlElement | undefined): void => {
    const [text, span] = [actual.text.trim().normalize('NFC'), actual.textSpan];
    const isName = context.pool.variables.has(text) || /^[\p{ID_Start}_$][\p{ID_Continue}$.]*$/u.test(text);
    if (mode === 'IN' || !isName) addReads(node, text, span, context);
    if (formal && callee && context.pool.variables.has(text)) {
      const [passed, taken] = [context.pool.variables.get(text)?.type, typeOf(formal, callee.home)];
      if (passed && taken && !fits(passed, taken)) {
        const message = `${quoted(text)} is ${NOUNS[passed.kind]}, but the parameter ${quoted(idOf(formal))} of ${title} is ${NOUNS[taken.kind]}.`;
        context.report.add('type-error', message, span);
      }
    }
    if (mode === 'IN') return;
    if (formal && !isName && text) {
      context.report.add(
        'type-error',
        `${title} writes its parameter ${quoted(idOf(formal))}, so it needs a variable, not ${quoted(text)}.`,
        span,
      );
    }
    const variable = isName ? variableNamed(text, span, context) : undefined;
    if (variable && mode === 'INOUT') node.reads.push({ variable, span });
    if (variable && waits) node.writes.push({ variable, span, computedBy });
  };
  actuals.forEach((actual, index) => {
    const formal = formals?.at(index);
    pass(actual, formal ? (word(formal, 'Mode') ?? 'IN') : 'INOUT', formal);
  });
  for (const mapping of mappings) {
    const actual = mapping.child('Actual');
    if (actual) pass(actual, word(mapping, 'Direction') ?? 'IN', undefined);
  }
  if (callee && !formals && actuals.length > 0) {
    approximate(
      node,
      `the parameters of ${quoted(idOf(call))} are not declared here, so ${mention(node)} is taken to read and write each`,
      call.tag,
    );
  }
}

function fits(a: DataType, b: DataType): boolean {
  const isText = ({ kind }: DataType): boolean => kind === 'string' || kind === 'enum';
  return a.kind === b.kind || (isNumeric(a) && isNumeric(b)) || (isText(a) && isText(b));
}
