import { isOfType } from '../../../language/net/firing/types.js';
import type { DataType } from '../../../language/net/net.js';
import { exact, isExact, printExact, type Value } from '../../../language/net/value.js';

const NUMBER = /^-?\d+(\.\d+|\/0*[1-9]\d*)?$/;

/** A value as it stands in a field. */
export function fieldText(value: Value): string {
  return isExact(value) ? printExact(value) : String(value);
}

/** Nothing if the text is no value of the type. */
export function parseValue(text: string, type: DataType): Value | undefined {
  let value: Value = text;
  if (type.kind === 'bool') value = text === 'true';
  else if ((type.kind === 'int' || type.kind === 'real') && NUMBER.test(text.trim())) value = exact(text.trim());
  return isOfType(value, type) ? value : undefined;
}

export function sayType(type: DataType): string {
  if (type.kind !== 'int') return type.kind === 'real' ? 'a number' : 'any text';
  return type.range ? `a whole number from ${type.range.min.exact} to ${type.range.max.exact}` : 'a whole number';
}
