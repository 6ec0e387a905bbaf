import type { Named } from '../../net/net.js';

export interface Titled {
  readonly id: string;
  readonly title: string | undefined;
}

/** A name that is not in `taken`, which then holds it. */
export function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  // Counting on from the number of names keeps many equal wishes from taking quadratic time.
  for (let number = 2; taken.has(name); number = Math.max(number + 1, number > 9 ? taken.size : 0)) {
    name = `${wanted}_${number}`;
  }
  taken.add(name);
  return name;
}

/** A title that is unique is the name. Otherwise the name is made from the id, and the title is the label. */
export function nameAll<T extends Titled>(things: readonly T[]): Map<T, Named> {
  const uses = new Map<string | undefined, number>();
  for (const { title } of things) uses.set(title, (uses.get(title) ?? 0) + 1);
  const taken = new Set(things.flatMap(({ title }) => (title !== undefined && uses.get(title) === 1 ? title : [])));
  const named = ({ id, title }: T): Named => {
    if (title !== undefined && uses.get(title) === 1) return { name: title };
    const name = claim(id, taken);
    return title === undefined || title === name ? { name } : { name, label: title };
  };
  return new Map(things.map((thing) => [thing, named(thing)]));
}
