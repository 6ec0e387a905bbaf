import type { Named } from '../../net/net.js';
import { Names } from '../flow/names.js';

export interface Titled {
  readonly id: string;
  readonly title: string | undefined;
}

/** A title that is unique is the name. Otherwise the name is made from the id, and the title is the label. */
export function nameAll<T extends Titled>(things: readonly T[]): Map<T, Named> {
  const uses = new Map<string | undefined, number>();
  for (const { title } of things) uses.set(title, (uses.get(title) ?? 0) + 1);
  const taken = namesWith(things.flatMap(({ title }) => (title !== undefined && uses.get(title) === 1 ? title : [])));
  const named = ({ id, title }: T): Named => {
    if (title !== undefined && uses.get(title) === 1) return { name: title };
    const name = taken.claim(id);
    return title === undefined || title === name ? { name } : { name, label: title };
  };
  return new Map(things.map((thing) => [thing, named(thing)]));
}

/** A name space in which these distinct names are taken. */
export function namesWith(taken: Iterable<string>): Names {
  const names = new Names();
  for (const name of taken) names.claim(name);
  return names;
}
