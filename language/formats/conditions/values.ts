// What can be told of a value without running the expression that gives it.
import type { Possible } from '../../flow/model.js';
import { distinctBy } from '../../net/collections.js';
import { exact, isExact, valueKey, type Value } from '../../net/value.js';
import type { Dialect } from './dialects.js';
import { parseTerm } from './parse.js';
import { numberIn, type Term } from './terms.js';

/** A longer list of values counts as any value. */
export const MOST_VALUES = 256;
/** In characters. A longer expression counts as any value. */
const LONGEST_VALUE = 2000;
const NESTING = 50;

export const ANY: Possible = {};
export const TRUTH: Possible = { values: [true, false] };

export function oneOf(values: readonly (Value | null)[]): Possible {
  const distinct = distinctBy(values, (value) => (value === null ? '' : valueKey(value)));
  return distinct.length === 0 || distinct.length > MOST_VALUES ? ANY : { values: distinct };
}

export function either(options: readonly Possible[]): Possible {
  if (options.length === 1) return options[0];
  const isComputed = options.some((option) => option.isComputed);
  if (options.every(({ values }) => values))
    return { ...oneOf(options.flatMap(({ values = [] }) => values)), isComputed };
  return { isComputed };
}

/** A decimal as a form or a text gives it. */
export function decimal(text: unknown): Value | undefined {
  const isDecimal =
    (typeof text === 'string' || typeof text === 'number') && /^-?\d{1,30}(?:\.\d{1,30})?$/.test(`${text}`);
  return isDecimal ? exact(`${text}`) : undefined;
}

/** The range of a number field. */
export function within(least: unknown, most: unknown): Possible {
  const [min, max] = [least, most].map(decimal).map((bound) => (isExact(bound) ? bound : undefined));
  return { min, max };
}

/** `known` gives what a name holds. `target` is the name that gets the value. */
export function valuesOf(
  text: string,
  dialect: Dialect | undefined,
  known: (name: string) => Possible | undefined = () => undefined,
  target?: string,
): Possible {
  const of = (term: Term): Possible => {
    switch (term.kind) {
      case 'literal':
        return { values: [term.value] };
      case 'name':
        return known(term.name) ?? ANY;
      case 'call':
        return term.lengthOf === undefined ? { isComputed: true } : { min: exact(0) };
      case 'if':
        return { ...either([of(term.parts[1]), of(term.parts[2])]), isComputed: true };
      case 'comparison':
      case 'not':
      case 'empty':
        return { ...TRUTH, isComputed: true };
      case 'arithmetic': {
        const [left, right] = term.parts;
        const counts = term.operator === '+' && left.kind === 'name' && left.name === target;
        return { isComputed: true, grows: counts && numberIn(right)?.gte(0) };
      }
      default:
        return { isComputed: true };
    }
  };
  const parsed = text.length > LONGEST_VALUE ? undefined : parseTerm(text, dialect, NESTING);
  return parsed?.kind === 'parsed' ? of(parsed.term) : { isComputed: true };
}
