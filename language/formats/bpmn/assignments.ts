// What the elements of a process say that they set: by mappings, result variables, scripts and listeners.
import type { Assignment, FlowNode, Possible } from '../../flow/model.js';
import { mention } from '../../flow/wording.js';
import { quoted } from '../../net/notation.js';
import { dialectNamed, type Dialect } from '../conditions/dialects.js';
import { readScript } from '../conditions/statements.js';
import { ANY, valuesOf } from '../conditions/values.js';
import { tidy } from '../tidy.js';
import type { XmlElement } from '../xml/element.js';
import { dialectOf } from './dialect.js';
import type { Lookup } from './lookup.js';
import { decisionResults, extensions, formFields, type Results } from './results.js';

/** What one part of an element sets. */
interface Effect {
  readonly sets: readonly Assignment[];
  /** It sets nothing else. */
  readonly isComplete: boolean;
}

const WORD = /[\p{ID_Continue}$]+/gu;
const NOTHING: Effect = { sets: [], isComplete: true };
const UNKNOWN: Effect = { sets: [], isComplete: false };

const perhaps = (sets: readonly Assignment[]): Assignment[] => sets.map((each) => ({ ...each, mayKeep: true }));
const isZeebe = ({ namespace }: XmlElement): boolean => namespace.includes('zeebe');

export class Assignments {
  /** The words in the process's conditions. Nothing else that is set can matter. */
  private readonly tested: ReadonlySet<string>;
  /** FEEL's parser is loaded only where a condition needs it. */
  private readonly feel: Dialect | undefined;
  private readonly isPython: boolean;
  private readonly testsText: boolean;

  constructor(
    private readonly process: XmlElement,
    private readonly lookup: Lookup,
  ) {
    const conditions = process
      .descendants()
      .filter(({ name }) => name === 'conditionExpression' || name === 'loopCondition');
    this.tested = new Set(conditions.flatMap(({ text }) => text.normalize('NFC').match(WORD) ?? []));
    this.testsText = conditions.some(({ text }) => /["']/.test(text));
    const dialects = conditions.map(dialectOf);
    this.feel = dialects.includes('feel') ? 'feel' : undefined;
    this.isPython = dialects.includes('python');
  }

  private readonly isTested = (name: string): boolean => this.tested.has(name.match(WORD)?.[0] ?? '');

  /** The node's content must have been read. */
  read(xml: XmlElement, node: FlowNode): void {
    if (this.tested.size === 0) return;
    const isFirst = node.kind === 'start' && xml.parent === this.process;
    const before = [...(isFirst ? this.listeners(this.process, true) : []), ...this.listeners(xml, true)];
    const inputs = this.mappings(xml, 'input', []);
    const work = this.work(xml, node);
    const outputs = this.mappings(xml, 'output', [...(work?.isComplete ? inputs : []), ...(work?.sets ?? [])]);
    // In Camunda 8 an output mapping keeps all other results inside the task.
    const isMapped = !node.inner && extensions(xml, 'ioMapping').some((mapping) => mapping.child('output'));
    const own = isMapped ? NOTHING : (work ?? (node.kind === 'activity' || node.trigger ? undefined : NOTHING));
    const effects = [...before, own ?? UNKNOWN, { sets: outputs, isComplete: true }, ...this.listeners(xml, false)];
    let sets: Assignment[] = [];
    for (const effect of effects) sets = [...(effect.isComplete ? sets : perhaps(sets)), ...effect.sets];
    if (node.inner) {
      const first = [...before.flatMap((effect) => effect.sets), ...inputs];
      for (const start of node.inner.nodes.filter(({ kind }) => kind === 'start')) this.add(start, first, true);
      // An input of a subprocess hides the variable of that name only until it ends.
      sets = [...perhaps(inputs), ...sets.slice(first.length - inputs.length)];
    }
    this.add(node, xml.child('multiInstanceLoopCharacteristics') ? perhaps(sets) : sets);
    if (effects.some((effect) => effect !== UNKNOWN && !effect.isComplete)) node.setsOthers = true;
    else if (own) node.setsOthers = !effects.every(({ isComplete }) => isComplete);
  }

  /** A flow's listener runs before its target, which other flows may lead to as well. */
  readFlow(xml: XmlElement, target: FlowNode): void {
    if (this.tested.size === 0) return;
    const sets = this.listeners(xml, false).flatMap((effect) => effect.sets);
    this.add(target, perhaps(sets), true);
  }

  private add(node: FlowNode, sets: readonly Assignment[], comeFirst = false): void {
    const [old, added] = [node.assignments ?? [], sets.filter(({ name }) => this.isTested(name))];
    if (added.length > 0) node.assignments = comeFirst ? [...added, ...old] : [...old, ...added];
  }

  /** Nothing where the file does not say what the element does. */
  private work(xml: XmlElement, node: FlowNode): Effect | undefined {
    const from = (results: Results | undefined, noun: string): Effect | undefined =>
      results && this.effectOf(results, noun, node);
    if (xml.name === 'callActivity') return this.call(xml);
    const [feel] = extensions(xml, 'script').filter(isZeebe) as (XmlElement | undefined)[];
    const target = tidy((feel ?? xml).attribute('resultVariable') ?? xml.attribute('resultVariableName'));
    const result = (text: string, dialect: Dialect | undefined, by: string): Assignment[] =>
      target ? [{ ...valuesOf(text, dialect, undefined, target), name: target, by, span: (feel ?? xml).tag }] : [];
    if (feel) return { sets: result(feel.attribute('expression') ?? '', this.feel, 'its script'), isComplete: true };
    const script = xml.child('script');
    if (script) {
      const { sets, isComplete } = this.script(script, xml.attribute('scriptFormat'), 'its script');
      const returned = result(script.text, undefined, 'its script');
      return { sets: [...sets, ...returned], isComplete: isComplete || returned.some(({ values }) => values) };
    }
    const expression = node.kind === 'activity' ? xml.attribute('expression') : undefined;
    const decision = from(decisionResults(xml, this.lookup), 'decision');
    if (decision) return decision;
    if (expression && !target) return this.expression(expression, xml, 'its expression');
    if (expression)
      return { sets: result(expression, 'juel', 'its expression'), isComplete: !expression.includes('execution') };
    const named = [
      target,
      ...extensions(xml, 'eventOutParameter').map((parameter) => parameter.attribute('target')),
      ...xml.children.flatMap((child) =>
        ['errorCodeVariable', 'errorMessageVariable', 'escalationCodeVariable'].map((name) => child.attribute(name)),
      ),
    ].flatMap((name): [string, Possible][] => (name ? [[name, ANY]] : []));
    const form = from(formFields(xml, this.lookup), 'form');
    return form ?? (named.length > 0 ? from({ sets: new Map(named), isComplete: false }, 'result') : undefined);
  }

  private effectOf({ sets, isComplete, unread }: Results, noun: string, node: FlowNode): Effect {
    // A truth value or a number that is not shown can be anything, but of a text only the tested values are tried.
    if (unread && (this.testsText || unread.isFaulty)) {
      const clause = `the ${noun} ${quoted(unread.id)} of ${mention(node)} ${unread.why}, so its values are not known`;
      node.approximations.push({ clause, span: node.span, ...(this.testsText && { omitsRuns: true }) });
    }
    return {
      sets: [...sets].map(([name, possible]) => ({ ...possible, name, by: `its ${noun}`, span: node.span })),
      isComplete,
    };
  }

  private call(xml: XmlElement): Effect | undefined {
    const [called] = extensions(xml, 'calledElement') as (XmlElement | undefined)[];
    if (called) return called.attribute('propagateAllChildVariables') === 'false' ? NOTHING : undefined;
    const outs = extensions(xml, 'out');
    const sets = outs.flatMap((out): Assignment[] => {
      const [name, expression] = [tidy(out.attribute('target')), out.attribute('sourceExpression')];
      return name
        ? [{ ...(expression ? juelValue(expression) : ANY), name, by: 'its output mapping', span: out.tag }]
        : [];
    });
    const isDelegated = xml.attribute('variableMappingClass') ?? xml.attribute('variableMappingDelegateExpression');
    return outs.length === 0 ? undefined : { sets, isComplete: sets.length === outs.length && !isDelegated };
  }

  /** `local` is what the element itself has set, which an output mapping may hand on. */
  private mappings(xml: XmlElement, side: 'input' | 'output', local: readonly Assignment[]): Assignment[] {
    const known = (name: string): Possible | undefined => {
      const source = local.findLast((each) => each.name === name);
      return source && !source.mayKeep ? source : undefined;
    };
    const holders = [
      ...extensions(xml, 'ioMapping'),
      ...extensions(xml, 'inputOutput'),
      ...extensions(xml, 'connector').flatMap((connector) =>
        side === 'output' ? connector.childrenNamed('inputOutput') : [],
      ),
    ];
    return holders
      .flatMap(({ children }) => children)
      .filter(({ name }) => name === side || name === `${side}Parameter`)
      .flatMap((mapping) => {
        const name = tidy(mapping.attribute('target') ?? mapping.attribute('name'));
        if (!name || !this.isTested(name)) return [];
        const source = mapping.attribute('source') ?? '';
        let possible: Possible;
        if (mapping.name === side)
          possible = /^\s*=/.test(source) ? valuesOf(source, this.feel, known, name) : { values: [source] };
        else if (mapping.children.length > 0)
          possible = valuesOf(mapping.child('script')?.text ?? '', undefined, known);
        else possible = juelValue(mapping.text, known, name);
        return { ...possible, name, by: `its ${side} mapping`, span: mapping.tag };
      });
  }

  /** Those that run before the element's work, or those that run after it. */
  private listeners(xml: XmlElement, early: boolean): Effect[] {
    const all = xml.child('extensionElements')?.children ?? [];
    return all.flatMap((listener) => {
      if (listener.name === (early ? 'preScript' : 'postScript')) return this.script(listener, 'python', 'its script');
      if (!early && /^(?:execution|task)Listeners$/.test(listener.name)) return { ...UNKNOWN };
      if (listener.name !== 'executionListener' && listener.name !== 'taskListener') return [];
      const event = listener.attribute('event') ?? '';
      const isLate = /^(?:end|complete|take)$/.test(event) || xml.name === 'sequenceFlow';
      if (isLate === early) return [];
      const [script, expression] = [listener.child('script'), listener.attribute('expression')];
      let effect: Effect = { ...UNKNOWN };
      if (script)
        effect = this.script(script, script.attribute('scriptFormat') ?? script.attribute('language'), 'its listener');
      else if (expression) effect = this.expression(expression, listener, 'its listener');
      return isLate || event === 'start' || event === 'create' ? effect : { ...effect, sets: perhaps(effect.sets) };
    });
  }

  private script(script: XmlElement, format: string | undefined, by: string): Effect {
    const dialect = dialectNamed(format) === 'python' || (!format && this.isPython) ? 'python' : 'script';
    const { sets, isComplete } = readScript(unwrapped(script.text), dialect, this.isTested);
    return {
      sets: [...sets].map(([name, possible]) => ({
        ...possible,
        name,
        by,
        span: script.textSpan,
        isPerThread: this.isPython,
      })),
      isComplete: isComplete && script.text.trim() !== '',
    };
  }

  private expression(text: string, owner: XmlElement, by: string): Effect {
    const { sets, isComplete } = readScript(unwrapped(text), 'juel', this.isTested);
    const span = owner.attributeSpan('expression');
    return { sets: [...sets].map(([name, possible]) => ({ ...possible, name, by, span })), isComplete };
  }
}

const unwrapped = (text: string): string => /^[$#]\{([^]*)\}$/.exec(text.trim())?.[1] ?? text;

/** Text without an expression in it is a string. */
function juelValue(text: string, known?: (name: string) => Possible | undefined, target?: string): Possible {
  if (!/[$#]\{/.test(text)) return { values: [text.trim() || null] };
  return /^[$#]\{[^{}]*\}$/.test(text.trim()) ? valuesOf(text, 'juel', known, target) : { isComputed: true };
}
