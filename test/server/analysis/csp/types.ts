// Infers types as FDR does, but with one type for each definition, which is stricter.
import assert from 'node:assert/strict';
import type { Script, Term } from '../../../../server/analysis/csp/terms.js';

interface Type {
  /** Absent for a type that is not known yet. */
  name?: string;
  of: Type[];
  same?: Type;
}

const type = (name?: string, ...of: Type[]): Type => ({ name, of });
const [INT, BOOL, PROC, EVENT] = ['Int', 'Bool', 'Proc', 'Event'].map((name) => type(name));
const setOf = (item: Type) => type('set', item);
const resolved = (of: Type): Type => (of.same ? resolved(of.same) : of);

function unify(one: Type, other: Type): Type {
  const [a, b] = [resolved(one), resolved(other)];
  if (a === b) return a;
  if (!a.name) return (a.same = b);
  if (!b.name) return (b.same = a);
  assert.equal(`${a.name}/${a.of.length}`, `${b.name}/${b.of.length}`);
  a.of.forEach((part, index) => unify(part, b.of[index]));
  return a;
}

const BUILT_IN = new Map<string, (item: Type) => Type>([
  ['STOP', () => PROC],
  ['SKIP', () => PROC],
  ['Events', () => setOf(EVENT)],
  ['member', (item) => type('function', item, setOf(item), BOOL)],
  ['empty', (item) => type('function', setOf(item), BOOL)],
  ['diff', (item) => type('function', setOf(item), setOf(item), setOf(item))],
]);

/** Throws unless every name is declared once, no variable is named like a constructor or channel, and all types fit. */
export function assertWellTyped(script: Script): void {
  const globals = new Map<string, Type>();
  const constants = new Set<string>();
  const declare = (name: string, declared: Type) => {
    assert(!globals.has(name) && !BUILT_IN.has(name), `${name} is declared twice`);
    globals.set(name, declared);
  };
  type Scope = ReadonlyMap<string, Type>;
  const bound = (scope: Scope, name: string, to: Type): Scope => {
    assert(!constants.has(name), `${name} is a pattern and no variable`);
    return new Map(scope).set(name, to);
  };
  const applyField = (channel: Type, field: Type) => resolved(unify(channel, type('dotted', field, type())).of[1]);

  function infer(term: Term, scope: Scope): Type {
    const of = (part: Term) => infer(part, scope);
    const each = (parts: readonly Term[], expected: Type) =>
      parts.reduce((common, part) => unify(common, of(part)), expected);
    switch (term.kind) {
      case 'constant':
        assert(Math.abs(Number(term.value)) < 2 ** 31);
        return typeof term.value === 'number' ? INT : BOOL;
      case 'name':
        return (
          scope.get(term.name) ??
          globals.get(term.name) ??
          BUILT_IN.get(term.name)?.(type()) ??
          assert.fail(`${term.name} is not declared`)
        );
      case 'apply':
        return unify(of({ kind: 'name', name: term.name }), type('function', ...term.operands.map(of), type())).of.at(
          -1,
        )!;
      case 'not':
        return each([term.operand], BOOL);
      case 'if':
        return (each([term.condition], BOOL), each([term.yes, term.no], type()));
      case 'set':
      case 'sequence':
        return type(term.kind, each(term.items, type()));
      case 'tuple':
        return type('tuple', ...term.items.map(of));
      case 'range':
        return setOf(INT);
      case 'productions':
        for (const item of term.items) assert.match(resolved(of(item)).name!, /^(Event|dotted)$/);
        return setOf(EVENT);
      case 'comprehension': {
        const types = term.generators.map(({ over }) => each([over], setOf(type())).of[0]);
        unify(
          infer(
            term.condition,
            term.generators.reduce((inner, { name }, index) => bound(inner, name, types[index]), scope),
          ),
          BOOL,
        );
        return setOf(types.length === 1 ? types[0] : type('tuple', ...types));
      }
      case 'prefix': {
        let inner = scope;
        for (const { event, output, input, from } of term.events) {
          const field = output ? infer(output, inner) : from ? unify(infer(from, inner), setOf(type())).of[0] : type();
          unify(output || input ? applyField(infer(event, inner), field) : infer(event, inner), EVENT);
          if (input) inner = bound(inner, input, field);
        }
        return unify(infer(term.next, inner), PROC);
      }
      case 'parallel':
        return (each([term.shared], setOf(EVENT)), each([term.left, term.right], PROC));
      case 'replicated': {
        const types = term.pattern.map(() => type());
        each(
          [term.over],
          type(term.operator === ';' ? 'sequence' : 'set', types.length === 1 ? types[0] : type('tuple', ...types)),
        );
        const inner = term.pattern.reduce((outer, name, index) => bound(outer, name, types[index]), scope);
        if (term.alphabet) unify(infer(term.alphabet, inner), setOf(EVENT));
        return unify(infer(term.body, inner), PROC);
      }
      case 'infix': {
        const { operator, operands } = term;
        const [left, right] = operands;
        if (operator === '.') return operands.map(of).reduce(applyField);
        if (operator === '&') return (each([left], BOOL), each([right], PROC));
        if (operator === '\\') return (each([right], setOf(EVENT)), each([left], PROC));
        if (operator === '==' || operator === '!=') return (each(operands, type()), BOOL);
        if (/^[<>]/.test(operator)) return (each(operands, INT), BOOL);
        return each(operands, /^[-+*]$/.test(operator) ? INT : /^(and|or)$/.test(operator) ? BOOL : PROC);
      }
    }
  }

  for (const declaration of script) {
    if (declaration.kind === 'datatype') {
      declare(declaration.name, setOf(type(declaration.name)));
      for (const name of declaration.constructors) declare(name, type(declaration.name));
    } else if (declaration.kind === 'channel') {
      for (const name of declaration.names)
        declare(
          name,
          declaration.fields.reduceRight((rest) => type('dotted', type(), rest), EVENT),
        );
    } else if (
      declaration.kind === 'definition' &&
      !(constants.has(declaration.parameters[0]) && globals.has(declaration.name))
    ) {
      declare(declaration.name, type());
    }
    for (const name of declaration.kind === 'datatype'
      ? declaration.constructors
      : declaration.kind === 'channel'
        ? declaration.names
        : []) {
      constants.add(name);
    }
  }
  for (const declaration of script) {
    if (declaration.kind === 'assertion') {
      for (const side of [declaration.specification, declaration.implementation]) unify(infer(side, new Map()), PROC);
    } else if (declaration.kind === 'channel') {
      const fields = declaration.fields.map((field) => unify(infer(field, new Map()), setOf(type())).of[0]);
      for (const name of declaration.names) fields.reduce(applyField, globals.get(name)!);
    } else if (declaration.kind === 'definition') {
      const { name, parameters, body } = declaration;
      const isCase = parameters.length === 1 && constants.has(parameters[0]) && /^(ALPHA|PART)$/.test(name);
      const types = parameters.map((parameter) => (isCase ? globals.get(parameter)! : type()));
      const scope = isCase
        ? new Map()
        : parameters.reduce((outer, each, index) => bound(outer, each, types[index]), new Map() as Scope);
      const result = infer(body, scope);
      unify(globals.get(name)!, parameters.length > 0 ? type('function', ...types, result) : result);
    }
  }
}
