import { product } from '../../../../language/net/firing/product.js';
import { cached, distinctBy, lookUp } from '../../../../language/net/collections.js';
import type { Definition, Script, Term, ValueOperator } from '../terms.js';
import type { Machine } from './state.js';

/** Constructors and events are their text. Sets, sequences and tuples are arrays; a set has no item twice. */
export type Value = number | boolean | string | readonly Value[];

export interface Scope {
  readonly name: string;
  readonly value: Value;
  readonly outer: Scope | undefined;
}

export function bind(names: readonly string[], values: readonly Value[], outer?: Scope): Scope | undefined {
  return names.reduce<Scope | undefined>((scope, name, index) => ({ name, value: values[index], outer: scope }), outer);
}

export function keyOf(value: Value): string {
  return typeof value === 'object' ? `(${value.map(keyOf).join()})` : `${value}`;
}

function distinct(values: readonly Value[]): Value[] {
  return distinctBy(values, keyOf);
}

const keySets = new WeakMap<readonly Value[], ReadonlySet<string>>();

function contains(values: readonly Value[], value: Value): boolean {
  return cached(keySets, values, () => new Set(values.map(keyOf))).has(keyOf(value));
}

function listOf(value: Value): readonly Value[] {
  if (typeof value !== 'object') throw new TypeError(`${value} is no set or sequence`);
  return value;
}

const BUILT_IN = new Map<string, (a: Value, b: Value) => Value>([
  ['member', (value, values) => contains(listOf(values), value)],
  ['empty', (values) => listOf(values).length === 0],
  ['diff', (a, b) => listOf(a).filter((value) => !contains(listOf(b), value))],
]);

const OPERATORS: Record<ValueOperator, (a: Value, b: Value) => Value> = {
  or: (a, b) => a || b,
  and: (a, b) => a && b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => Number(a) + Number(b),
  '-': (a, b) => Number(a) - Number(b),
  '*': (a, b) => Number(a) * Number(b),
  '.': (a, b) => `${keyOf(a)}.${keyOf(b)}`,
};

/** The declarations of a script, and the values of its terms that are no processes. */
export class Evaluator {
  private readonly globals = new Map<string, Value>([['Bool', [false, true]]]);
  /** By name, and for a case of a function also by its constructor. */
  private readonly definitions = new Map<string, Definition>();
  private readonly channels = new Map<string, readonly (readonly Value[])[]>();
  private readonly literals = new WeakMap<Term, Value>();

  constructor(
    script: Script,
    private readonly machine: Machine,
  ) {
    for (const declaration of script) {
      if (declaration.kind !== 'datatype') continue;
      this.globals.set(declaration.name, declaration.constructors);
      for (const constructor of declaration.constructors) this.globals.set(constructor, constructor);
    }
    for (const declaration of script) {
      if (declaration.kind !== 'definition') continue;
      const { name, parameters } = declaration;
      this.definitions.set(this.globals.has(parameters[0]) ? `${name}(${parameters[0]})` : name, declaration);
    }
    for (const declaration of script) {
      if (declaration.kind !== 'channel') continue;
      const fields = declaration.fields.map((field) => this.list(field));
      for (const name of declaration.names) {
        this.globals.set(name, name);
        this.channels.set(name, fields);
        for (const event of this.productions(name)) machine.declare(event);
      }
    }
    this.globals.set('Events', machine.events.names.slice(1));
  }

  /** The body of a definition, and the scope in which it stands for this application. */
  unfold(name: string, values: readonly Value[]): { body: Term; scope: Scope | undefined } {
    const { parameters, body } = this.definitions.get(name) ?? lookUp(this.definitions, name + keyOf(values));
    return { body, scope: bind(parameters, values) };
  }

  /** The values that the next field of a partly written event can have. */
  nextField(event: string): readonly Value[] {
    const [channel, ...written] = event.split('.');
    return lookUp(this.channels, channel)[written.length];
  }

  list(term: Term, scope?: Scope): readonly Value[] {
    return listOf(this.value(term, scope));
  }

  value(term: Term, scope?: Scope): Value {
    const of = (part: Term): Value => this.value(part, scope);
    switch (term.kind) {
      case 'constant':
        return term.value;
      case 'name':
        return this.named(term.name, scope);
      case 'apply': {
        const values = term.operands.map(of);
        const builtIn = BUILT_IN.get(term.name);
        return builtIn ? builtIn(values[0], values[1]) : this.applied(term.name, values);
      }
      case 'not':
        return !of(term.operand);
      case 'infix':
        if (!(term.operator in OPERATORS)) break;
        return term.operands.map(of).reduce(OPERATORS[term.operator as ValueOperator]);
      case 'if':
        return of(of(term.condition) ? term.yes : term.no);
      case 'set':
        return this.literals.get(term) ?? this.setOf(term, term.items, scope);
      case 'sequence':
      case 'tuple':
        return term.items.map(of);
      case 'productions':
        return distinct(term.items.flatMap((item) => this.productions(keyOf(of(item)))));
      case 'range':
        return Array.from({ length: term.to - term.from + 1 }, (_, offset) => term.from + offset);
      case 'comprehension':
        return this.comprehension(term, scope);
    }
    throw new TypeError('A process stands where a value must');
  }

  private named(name: string, scope: Scope | undefined): Value {
    for (let inner = scope; inner; inner = inner.outer) if (inner.name === name) return inner.value;
    return cached(this.globals, name, () => this.applied(name, []));
  }

  private applied(name: string, values: readonly Value[]): Value {
    const { body, scope } = this.unfold(name, values);
    return this.value(body, scope);
  }

  /** A table of constants may be long and is asked often, so it is kept. */
  private setOf(term: Term, items: readonly Term[], scope: Scope | undefined): Value {
    const isFixed = (item: Term): boolean =>
      item.kind === 'constant' ||
      (item.kind === 'name' && this.globals.has(item.name)) ||
      (item.kind === 'tuple' && item.items.every(isFixed));
    const values = distinct(items.map((item) => this.value(item, scope)));
    if (items.every(isFixed)) this.literals.set(term, values);
    return values;
  }

  private comprehension({ generators, condition }: Extract<Term, { kind: 'comprehension' }>, scope?: Scope): Value {
    const names = generators.map(({ name }) => name);
    const found: Value[] = [];
    for (const values of product(generators.map(({ over }) => this.list(over, scope)))) {
      this.machine.budget.tick();
      if (this.value(condition, bind(names, values, scope))) found.push(values.length === 1 ? values[0] : values);
      this.machine.budget.hold(found.length * 100);
    }
    return found;
  }

  private productions(event: string): string[] {
    const [channel, ...written] = event.split('.');
    const rest = lookUp(this.channels, channel).slice(written.length);
    return Array.from(product(rest), (values) => [event, ...values].join('.'));
  }
}
