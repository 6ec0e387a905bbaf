/** Composes accents and makes each run of white space one plain space, so that what looks alike is alike. */
export function tidy(text: string | undefined): string | undefined {
  if (text === undefined || /^[!-~]+$/.test(text)) return text;
  return text.normalize('NFC').replace(/\s+/g, ' ').trim() || undefined;
}

/** One name space. The second `Ship` in it is `Ship (2)`. */
export class Names {
  private readonly uses = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.uses.set(name, 1);
  }

  claim(wanted: string): string {
    let name = wanted;
    let number = this.uses.get(wanted) ?? 1;
    while (this.uses.has(name)) name = `${wanted} (${++number})`;
    this.uses.set(name, 1).set(wanted, number);
    return name;
  }
}
