import type Fraction from 'fraction.js';
import { partsOf, type Expr } from '../../../../language/net/expression.js';
import { distinctBy, lookUp } from '../../../../language/net/collections.js';
import { expressionsOf, type Net } from '../../../../language/net/net.js';

/**
 * Strings as reals: those that the net names are 0, 1, 2, … in their order, the empty string first, and all others
 * lie between them. That keeps equality and order, which is all that can be asked of a string.
 */
export class StringCodes {
  /** Where two string data are ordered against each other, if anywhere. */
  readonly order: { readonly transition: string; readonly expr: Expr } | undefined;
  /** The codes after which the next string is named too, as "a\0" is after "a". Any other gap holds endless strings. */
  readonly beforeEmptyGaps: readonly bigint[];
  private readonly isOrdered: boolean;
  private readonly named: readonly string[];
  private readonly codes: ReadonlyMap<string, bigint>;

  constructor(net: Net) {
    const data = net.data.filter(({ type }) => type?.kind === 'string');
    const names = new Set(data.map(({ name }) => name));
    const parts = net.transitions.flatMap(expressionsOf).flatMap(partsOf);
    const literals = parts.flatMap((part) => (part.kind === 'literal' ? part.value : []));
    const texts = [...literals, ...data.map(({ initial }) => initial)].filter((value) => typeof value === 'string');
    this.named = [...new Set(['', ...texts.flatMap(withPredecessors)])].sort();
    this.codes = new Map(this.named.map((text, index) => [text, BigInt(index)]));

    const isString = (side: Expr): boolean => side.kind === 'datum' && names.has(side.name);
    const orderedSides = (part: Expr): number =>
      part.kind === 'binary' && /^[<>]/.test(part.operator) ? [part.left, part.right].filter(isString).length : 0;
    this.isOrdered = parts.some((part) => orderedSides(part) > 0);
    this.order = net.transitions
      .flatMap((transition) => expressionsOf(transition).map((expr) => ({ transition: transition.name, expr })))
      .find(({ expr }) => partsOf(expr).some((part) => orderedSides(part) === 2));
    this.beforeEmptyGaps = this.named.flatMap((text) => (this.codes.has(`${text}\0`) ? this.codeOf(text) : []));
  }

  codeOf(text: string): bigint {
    return lookUp(this.codes, text);
  }

  /** Strings that stand to each other and to the named ones as these codes do. */
  decoder(codes: readonly Fraction[]): (code: Fraction) => string {
    const gaps = new Map<number, Fraction[]>();
    const decoded = new Map<string, string>();
    for (const code of distinctBy(codes, (each) => each.toFraction())) {
      const below = Math.min(Number(code.floor().n), this.named.length - 1);
      if (code.equals(below)) decoded.set(code.toFraction(), this.named[below]);
      else gaps.set(below, [...(gaps.get(below) ?? []), code]);
    }
    let others = 0;
    const another = (): string => {
      let text: string;
      do text = ++others === 1 ? 'other' : `other ${others}`;
      while (this.codes.has(text));
      return text;
    };
    for (const [below, inGap] of gaps) {
      const fillers = this.isOrdered ? this.between(below, inGap.length) : inGap.map(another);
      inGap.sort((a, b) => a.compare(b)).forEach((code, index) => decoded.set(code.toFraction(), fillers[index]));
    }
    return (code) => lookUp(decoded, code.toFraction());
  }

  private between(below: number, count: number): string[] {
    const [low, high] = [this.named[below], this.named.at(below + 1)];
    const endings = Array.from({ length: count }, (_, index) =>
      count <= 26 ? String.fromCharCode(97 + index) : String(index).padStart(String(count).length, '0'),
    );
    const fits = (gap: string): boolean => high === undefined || low + gap + endings[count - 1] < high;
    const gap = ['', '0', ' '].find(fits) ?? '\0'.repeat(high?.length ?? 0);
    return endings.map((ending) => low + gap + ending);
  }
}

/** The string, and the string without each of the NULs at its end. */
function withPredecessors(text: string): string[] {
  const prefixes = [text];
  for (let end = text.length; text[end - 1] === '\0'; end--) prefixes.push(text.slice(0, end - 1));
  return prefixes;
}
