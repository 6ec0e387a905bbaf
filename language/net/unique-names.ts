type Numbering = (name: string, number: number) => string;

/** One name space. The second `Ship` in it is `Ship (2)`, unless it is to be numbered otherwise. */
export class UniqueNames {
  private readonly uses = new Map<string, number>();

  constructor(
    taken: Iterable<string> = [],
    private readonly numbered: Numbering = (name, number) => `${name} (${number})`,
  ) {
    for (const name of taken) this.uses.set(name, 1);
  }

  claim(wanted: string): string {
    let name = wanted;
    let number = this.uses.get(wanted) ?? 1;
    while (this.uses.has(name)) name = this.numbered(wanted, ++number);
    this.uses.set(name, 1).set(wanted, number);
    return name;
  }

  /** The number that the last claim of this name got, unless it was the first. */
  lastNumber(wanted: string): number | undefined {
    return this.uses.get(wanted) === 1 ? undefined : this.uses.get(wanted);
  }
}

/** The stem, or else the first of `stem2`, `stem3`, … that is not taken. `separator` stands before the number. */
export function freeName(stem: string, isTaken: (name: string) => boolean, separator = ''): string {
  let name = stem;
  for (let number = 2; isTaken(name); number++) name = stem + separator + number;
  return name;
}
