// From the symbolic search's sets of values back to conditions of the language.
import Fraction from 'fraction.js';
import { hasValue, valuesOfType } from '../../../language/net/firing/types.js';
import { lookUp } from '../../../language/net/collections.js';
import { allOf, anyOf, binary, datum, literal, type Expr } from '../../../language/net/expression.js';
import type { DataType } from '../../../language/net/net.js';
import { sameData } from '../../../language/net/sharing.js';
import { exact } from '../../../language/net/value.js';
import { bound, isAt, type Atom, type Bound } from '../symbolic/arithmetic/atom.js';
import { Cube } from '../symbolic/arithmetic/cube.js';
import { abs, plus, ratioOf, termOf } from '../symbolic/arithmetic/linear.js';
import { holdsAt } from '../symbolic/arithmetic/valuation.js';
import { restrict } from '../symbolic/arithmetic/sets.js';
import { isInteger, type SolverVariable } from '../symbolic/arithmetic/variable.js';
import type { SymbolicSpace } from '../symbolic/space.js';

/** A set that no condition can express, such as the even numbers, is listed value by value, up to this many. */
const MOST_LISTED = 256;

interface Term {
  readonly name: string;
  readonly type: DataType;
  readonly factor: bigint;
}

const isNumber = ({ kind }: DataType): boolean => kind === 'int' || kind === 'real';

/** Turns cubes over some data into conditions. An equation is solved for the first of these data that occurs in it. */
export class CubeTranslator {
  private readonly names = new Map<SolverVariable, string>();

  constructor(
    private readonly space: SymbolicSpace,
    data: readonly string[],
  ) {
    for (const name of data) this.names.set(lookUp(space.encoding.data, name).variable, name);
  }

  has(variable: SolverVariable): boolean {
    return this.names.has(variable);
  }

  /** Conditions whose disjunction holds for exactly the cube's values. Nothing if too many values must be listed. */
  of(whole: Cube): Expr[] | undefined {
    const { solver, encoding } = this.space;
    const conditions: Expr[] = [];
    const waiting = [{ cube: whole, listed: [] as Expr[] }];
    for (const { cube, listed } of waiting) {
      if (waiting.length > 3 * MOST_LISTED) return undefined;
      const variable = this.toList(cube);
      if (variable === undefined) {
        conditions.push(allOf([...listed, ...this.conjuncts(cube)]));
        continue;
      }
      if (!isInteger(variable)) return undefined;
      const code = solver.sample(cube)?.get(variable) ?? new Fraction(0);
      const [name, at] = [lookUp(this.names, variable), code.s * code.n];
      const value = hasValue(name, this.typeOf(variable), encoding.decode(name, code, String));
      const rest = Cube.of(
        cube.and(isAt(variable, code))?.with((x) => (x === variable ? ratioOf(code) : undefined)) ?? [false],
      );
      if (rest) waiting.push({ cube: rest, listed: [...listed, value] });
      for (const side of [plus(termOf(variable), -at - 1n), plus(termOf(variable, -1n), at - 1n)]) {
        for (const part of restrict(solver, [cube], [bound(side)])) waiting.push({ cube: part, listed });
      }
    }
    return conditions;
  }

  private typeOf(variable: SolverVariable): DataType {
    return lookUp(this.space.encoding.types, lookUp(this.names, variable));
  }

  /** A variable whose values must be listed. A real that the search counts in steps takes no value between them. */
  private toList(cube: Cube): SolverVariable | undefined {
    const stepped = cube.variables.find((variable) => isInteger(variable) && this.typeOf(variable).kind === 'real');
    if (stepped !== undefined) return stepped;
    const [variable] = cube.atoms.find((atom) => !this.canExpress(cube, atom))?.linear.terms.keys() ?? [];
    return variable;
  }

  private canExpress(cube: Cube, atom: Atom): boolean {
    if (atom.kind !== 'bound') return false;
    const terms = this.termsOf(atom);
    if (terms.every(({ type }) => isNumber(type))) return true;
    const [first, second] = terms;
    if (terms.length === 1) return first.type.kind !== 'string' || atom.scale === 1n;
    if (terms.length > 2 || first.factor !== -second.factor || atom.linear.constant !== 0n) return false;
    return sameData(first.type, second.type) && (first.type.kind === 'string' || cube.isEquation(atom));
  }

  private termsOf({ linear }: Atom): Term[] {
    return [...this.names].flatMap(([variable, name]) => {
      const factor = linear.terms.get(variable);
      return factor === undefined ? [] : { name, type: this.typeOf(variable), factor };
    });
  }

  private conjuncts(cube: Cube): Expr[] {
    const bounds = cube.atoms.filter((atom) => atom.kind === 'bound');
    const isChoice = (variable: SolverVariable): boolean => ['bool', 'enum'].includes(this.typeOf(variable).kind);
    const choices = cube.variables.filter(isChoice).flatMap((variable) => this.choice(variable, bounds));
    const comparisons = bounds.flatMap((atom) => {
      const variables = [...atom.linear.terms.keys()];
      return variables.length === 1 && isChoice(variables[0]) ? [] : this.comparison(atom, cube.isEquation(atom));
    });
    return [...choices, ...comparisons];
  }

  /** Nothing where a bool or enum may have any value. */
  private choice(variable: SolverVariable, bounds: readonly Bound[]): Expr[] {
    const [name, type] = [lookUp(this.names, variable), this.typeOf(variable)];
    const own = bounds.filter(({ linear }) => linear.terms.size === 1 && linear.terms.has(variable));
    const values = valuesOfType(type);
    const allowed = values.filter((_, code) =>
      own.every((atom) => holdsAt(atom, new Map([[variable, new Fraction(code)]]))),
    );
    return allowed.length === values.length ? [] : [anyOf(allowed.map((value) => hasValue(name, type, value)))];
  }

  /** Nothing for the second half of an equation, and for what a type says anyway. */
  private comparison(atom: Bound, isEquation: boolean): Expr[] {
    const [first, ...others] = this.termsOf(atom);
    const sign = first.factor > 0n ? 1n : -1n;
    if (isEquation && sign < 0n) return [];
    const constant = -sign * atom.linear.constant;
    const operator = isEquation ? '==' : sign > 0n ? (atom.strict ? '>' : '>=') : atom.strict ? '<' : '<=';
    const { name, type } = first;
    if (type.kind === 'string' && others.length === 0) {
      const code = new Fraction(constant);
      if (operator === '>=' && constant === 0n) return [];
      return [binary(operator, datum(name), literal(this.space.encoding.strings.decoder([code])(code)))];
    }
    if (type.kind === 'int' && others.length === 0 && !isEquation) {
      if (type.range?.[sign > 0n ? 'min' : 'max'].exact === `${constant}`) return [];
    }
    const rest = others.map((term) => ({ ...term, factor: -sign * term.factor }));
    return [binary(operator, sum([{ ...first, factor: sign * first.factor }], 0n), sum(rest, constant))];
  }
}

function sum(terms: readonly Term[], constant: bigint): Expr {
  const multiple = (factor: bigint, name?: string): Expr => {
    if (name === undefined) return literal(exact(factor));
    return factor === 1n ? datum(name) : binary('*', literal(exact(factor)), datum(name));
  };
  const parts: readonly { name?: string; factor: bigint }[] =
    constant === 0n && terms.length > 0 ? terms : [...terms, { factor: constant }];
  const [first, ...rest] = parts;
  return rest.reduce(
    (left, { name, factor }) => binary(factor < 0n ? '-' : '+', left, multiple(abs(factor), name)),
    multiple(first.factor, first.name),
  );
}
