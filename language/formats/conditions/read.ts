import type { DataType } from '../../net/net.js';
import { parseCondition, type Parsed } from './parse.js';
import { typeCondition, type Resolve, type Typed } from './typing.js';

export type Condition = Typed | Exclude<Parsed, { kind: 'parsed' }>;

/** A foreign condition as a typed expression, or why it is none. With `expected`, a value of that type. */
export function readCondition(text: string, resolve: Resolve, nesting: number, expected?: DataType): Condition {
  const parsed = parseCondition(text, nesting);
  return parsed.kind === 'parsed' ? typeCondition(parsed.expr, resolve, expected) : parsed;
}

/** How the guard of a data Petri net names a variable: `x'` and `x_w` after the step, `x` and `x_r` before it. */
export function accessOf(spelled: string, isDeclared: (name: string) => boolean): { name: string; written: boolean } {
  const suffix = isDeclared(spelled) ? undefined : /(?:'|_[rw])$/.exec(spelled)?.[0];
  return suffix
    ? { name: spelled.slice(0, -suffix.length), written: suffix !== '_r' }
    : { name: spelled, written: false };
}
