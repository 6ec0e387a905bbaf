import { listsBy, type Lists } from '../../../net/collections.js';
import { printName } from '../../../net/notation.js';
import { similarTo } from '../../../similar.js';
import { quote } from '../../../syntax/quoting.js';
import { enclosing, fileOf, kindOf, spanOfReference, withArticle, type Declared } from '../../../tree.js';
import { usesIn, type ReferenceUse } from '../../../uses.js';
import type { Span, TextFix } from '../../source.js';
import { declarationsOf, listingsOf } from './missing-declarations.js';
import { isSlipOf, likenessOf, type Likeness } from './misspelling.js';

const MOST_RESPELLINGS = 3;

export function didYouMean([likeliest]: readonly string[]): string {
  return likeliest === undefined ? '' : ` Did you mean ${quote(likeliest)}?`;
}

export function respellings(similar: readonly string[], uses: readonly Span[]): TextFix[] {
  return similar.slice(0, MOST_RESPELLINGS).map((name) => changeTo(printName(name), uses, name));
}

function changeTo(text: string, uses: readonly Span[], shown = text): TextFix {
  return { title: `Change to ${quote(shown)}`, edits: uses.map((span) => ({ ...span, text })) };
}

/** A name that is not declared, with all its uses in one process. */
export interface UnknownName {
  readonly wanted: { readonly noun: string; fits(node: Declared): boolean };
  readonly uses: ReferenceUse[];
  /** The members or literals that may stand there, where only such may. */
  readonly among?: readonly Declared[];
}

const nameOf = ({ uses }: UnknownName): string => uses[0].reference.$refText;
const asRivals = (fixes: readonly TextFix[]): TextFix[] => fixes.map((fix) => ({ ...fix, isUncertain: true }));
const withFirstPreferred = (fixes: readonly TextFix[]): TextFix[] => [
  ...fixes.slice(0, 1),
  ...asRivals(fixes.slice(1)),
];

/** What may have been meant by the unknown names of one process. */
export class Suggestions {
  private usesByName?: Lists<string, ReferenceUse>;

  constructor(
    private readonly all: readonly UnknownName[],
    private readonly visible: () => Declared[],
  ) {}

  /** With a space before it. */
  hintFor(unknown: UnknownName): string {
    const name = nameOf(unknown);
    if (this.isTaskAsActor(unknown)) return ` For the one who did that task, write ${quote(actorOf(name))}.`;
    const sameName = (unknown.among ?? this.visible()).find((node) => node.name === name);
    if (sameName) return ` ${quote(name)} is ${withArticle(kindOf(sameName))}.`;
    return didYouMean([...this.similar(unknown).keys()]);
  }

  /** Only the first is ever without a rival, and only where it is clear whether the name is misspelt or new. */
  fixesFor(unknown: UnknownName): TextFix[] {
    const { uses, among } = unknown;
    const [name, spans] = [nameOf(unknown), uses.map(({ reference }) => spanOfReference(reference))];
    if (this.isTaskAsActor(unknown)) return [changeTo(actorOf(name), spans)];
    const byLikeness = listsBy(this.similar(unknown).values(), (node) =>
      likenessOf(uses, node, this.usesOf(node, uses[0])),
    );
    const changes = (...kinds: Likeness[]): TextFix[] =>
      respellings(
        kinds.flatMap((kind) => byLikeness.of(kind).map((node) => node.name)),
        spans,
      );
    const spellings = this.spellingsOf(unknown);
    const allUses = [...uses, ...spellings.flatMap((other) => (other === unknown ? [] : other.uses))];
    const declarations = among ? listingsOf(name, among, uses[0]) : declarationsOf(name, allUses);
    const [misspelt, unclear] = [byLikeness.of('misspelt').length, byLikeness.of('unclear').length];
    if (misspelt + unclear > 0) {
      const isClear = misspelt === 1 || (misspelt + unclear === 1 && declarations.length === 0);
      return (isClear ? withFirstPreferred : asRivals)([...changes('misspelt', 'unclear', 'another'), ...declarations]);
    }
    const isInDoubt = (among !== undefined && declarations.length > 1) || spellings[0] !== unknown;
    return [...(isInDoubt ? asRivals : withFirstPreferred)(declarations), ...asRivals(changes('another'))];
  }

  private isTaskAsActor(unknown: UnknownName): boolean {
    const name = nameOf(unknown);
    const isCompared = unknown.wanted.noun === 'member' && unknown.uses.every(({ node }) => node.$type === 'Operand');
    return isCompared && this.visible().some((node) => node.$type === 'Transition' && node.name === name);
  }

  /** By name, likeliest first. */
  private similar(unknown: UnknownName): Map<string, Declared> {
    const fitting = (unknown.among ?? this.visible()).filter((node) => unknown.wanted.fits(node));
    const byName = listsBy(fitting, ({ name }) => name);
    const names = similarTo(nameOf(unknown), new Set(fitting.map(({ name }) => name)));
    return new Map(names.map((name) => [name, byName.of(name)[0]]));
  }

  private usesOf({ name }: Declared, { node }: ReferenceUse): readonly ReferenceUse[] {
    this.usesByName ??= listsBy(usesIn(enclosing(node, 'Process') ?? fileOf(node)), (use) => use.reference.$refText);
    return this.usesByName.of(name);
  }

  /** Those that differ from it by a slip, and itself. The one that is used most, or else first, is taken to be right. */
  private spellingsOf(unknown: UnknownName): UnknownName[] {
    return this.all
      .filter((other) => other.wanted === unknown.wanted && isSlipOf(nameOf(unknown), nameOf(other)))
      .sort((a, b) => b.uses.length - a.uses.length);
  }
}

function actorOf(task: string): string {
  return `actor(${printName(task)})`;
}
