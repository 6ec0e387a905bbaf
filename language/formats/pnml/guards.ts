import { allOf, dataIn, partsOf, rewrite, type Expr } from '../../net/expression.js';
import type { Transition } from '../../net/net.js';
import { quoted } from '../../net/notation.js';
import { parseCondition, sayTooDeep } from '../conditions/parse.js';
import { accessOf } from '../conditions/read.js';
import { typeCondition } from '../conditions/typing.js';
import type { XmlElement } from '../xml/element.js';
import { contentOf, type Label } from './labels.js';
import type { Report } from '../report.js';
import type { PnmlVariable } from './variables.js';

interface Guarded extends Pick<Transition, 'reads' | 'writes' | 'ensures' | 'approximation'> {
  /** What the guard asks of the values before the step alone. */
  readonly when?: Expr;
}

const UNGUARDED: Guarded = { reads: [], writes: [], ensures: [] };
const isAboutData = ({ name }: XmlElement): boolean => name === 'guard' || name.endsWith('Variable');

/** Not tidied, because the spaces in a string are part of its value. */
export function guardOf(transition: XmlElement): Label | undefined {
  const { guard } = transition.attributes;
  if (guard?.trim()) return { text: guard, span: transition.attributeSpan('guard') };
  const label = transition.child('guard');
  const holder = label?.child('text') ?? label;
  return holder?.text.trim() ? { text: holder.text, span: holder.textSpan } : undefined;
}

/** Turns the guards of a data Petri net into conditions, writes and `ensures`. */
export class Guards {
  /** Some tools write no primes: a variable that a transition writes and does not read stands for its new value. */
  private readonly primesImplied: boolean;

  constructor(
    transitions: readonly XmlElement[],
    private readonly variables: ReadonlyMap<string, PnmlVariable>,
    private readonly nesting: number,
    private readonly report: Report,
  ) {
    const isPrimed = (transition: XmlElement): boolean =>
      this.namesIn(guardOf(transition)).some((spelled) => this.access(spelled).written);
    this.primesImplied = transitions.some((element) => element.child('readVariable')) && !transitions.some(isPrimed);
  }

  /** Without an arc into the transition to hold `when`, the whole guard is ensured. */
  read(transition: XmlElement, hasInput: boolean): Guarded {
    if (transition.attributes.guard === undefined && !transition.children.some(isAboutData)) return UNGUARDED;
    const [reads, declared] = [this.listed(transition, 'readVariable'), this.listed(transition, 'writeVariable')];
    const guard = guardOf(transition);
    const primed = this.namesIn(guard)
      .map((spelled) => this.access(spelled))
      .flatMap(({ name, written }) => (written && this.variables.has(name) ? name : []));
    const written = new Set([...declared, ...primed]);
    const implied = new Set(this.primesImplied ? declared.filter((name) => !reads.includes(name)) : []);
    const { conjuncts = [], approximation } = guard ? this.readGuard(guard, written, implied) : {};

    const isBefore = (conjunct: Expr): boolean => hasInput && !mentionsNew(conjunct, written);
    const before = conjuncts.filter(isBefore).map((conjunct) => rewrite(conjunct, withoutOld));
    const after = conjuncts.filter((conjunct) => !isBefore(conjunct));
    const bounds = [...written].map((name) => this.variables.get(name)?.bounds ?? []);
    return {
      reads,
      writes: [...written].map((datum) => ({ datum })),
      ensures: [after, ...bounds].filter((parts) => parts.length > 0).map(allOf),
      ...(before.length > 0 && { when: allOf(before) }),
      ...(approximation && { approximation }),
    };
  }

  private readGuard(
    { text, span }: Label,
    written: ReadonlySet<string>,
    implied: ReadonlySet<string>,
  ): { conjuncts?: Expr[]; approximation?: string } {
    const parsed = parseCondition(text, this.nesting);
    if (parsed.kind === 'unreadable') {
      const clause = `guard ${quoted(text)} was read as always true, because ${parsed.reason}`;
      this.report.add('approximated-import', `The ${clause}.`, span);
      return { approximation: `the ${clause}` };
    }
    if (parsed.kind === 'too-deep') {
      const message = `This guard ${sayTooDeep(parsed, this.nesting)}`;
      this.report.add('limit-exceeded', message, span);
      return {};
    }
    const typed = typeCondition(parsed.expr, (spelled) => {
      const { name, written: isNew } = this.access(spelled);
      const type = this.variables.get(name)?.datum.type;
      if (!type || isNew || !written.has(name)) return type && { name, type };
      if (!implied.has(name)) return { name, type, old: true };
      const message =
        'No guard of this net has a prime, so a variable that a transition writes and does not read is taken to ' +
        "mean its new value. Write x' for the new value to make that plain.";
      this.report.approximate(message, span);
      return { name, type };
    });
    if (typed.kind === 'read') return { conjuncts: conjunctsOf(typed.expr) };
    if (typed.kind === 'ill-typed') this.report.add('type-error', `This guard has no meaning: ${typed.reason}.`, span);
    else this.reportUndeclared({ text: typed.name, span });
    return {};
  }

  private access(spelled: string): ReturnType<typeof accessOf> {
    return accessOf(spelled, (name) => this.variables.has(name));
  }

  /** Also where the guard cannot be read, for it still writes what it primes. */
  private namesIn(guard: Label | undefined): string[] {
    if (!guard) return [];
    const parsed = parseCondition(guard.text, this.nesting);
    if (parsed.kind === 'parsed') return dataIn(parsed.expr);
    return guard.text.normalize('NFC').match(/\p{ID_Continue}+'?/gu) ?? [];
  }

  private listed(transition: XmlElement, list: string): string[] {
    const labels = transition.childrenNamed(list).flatMap((element) => contentOf(element) ?? []);
    for (const label of labels) if (!this.variables.has(label.text)) this.reportUndeclared(label);
    return [...new Set(labels.map(({ text }) => text))].filter((name) => this.variables.has(name));
  }

  private reportUndeclared({ text, span }: Label): void {
    this.report.add('unknown-name', `The net declares no variable ${quoted(text)} in its <variables>.`, span);
  }
}

function conjunctsOf(condition: Expr): Expr[] {
  if (condition.kind === 'literal' && condition.value === true) return [];
  if (condition.kind !== 'binary' || condition.operator !== 'and') return [condition];
  return [...conjunctsOf(condition.left), ...conjunctsOf(condition.right)];
}

const mentionsNew = (condition: Expr, written: ReadonlySet<string>): boolean =>
  partsOf(condition).some((part) => part.kind === 'datum' && !part.old && written.has(part.name));

const withoutOld = (part: Expr): Expr => (part.kind === 'datum' ? { kind: 'datum', name: part.name } : part);
