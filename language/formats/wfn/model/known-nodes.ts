import type * as ast from '../../../generated/ast.js';
import { cached } from '../../../net/collections.js';
import type { Arc, Place, Transition } from '../../../net/net.js';
import { sameData } from '../../../net/sharing.js';
import type { ProcessScope } from '../../../scope.js';
import { isDeclaration, type Declared } from '../../../tree.js';

/** All that a process declares or imports but its nodes, and the limits under which it is read, as plain data. */
export type Vocabulary = readonly unknown[];

interface Reading<T> {
  readonly meaning: T;
  /** The names of the declarations that it uses. */
  readonly uses: readonly string[];
  vocabulary: Vocabulary;
}

/** An edit leaves most nodes of the tree as they are. */
const places = new WeakMap<ast.Place, Reading<Place>>();
const transitions = new WeakMap<ast.Transition, Reading<Transition>>();

/** What a process's places and transitions meant when last read without an error, where they must still mean that. */
export class KnownNodes {
  private readonly verdicts = new Map<Vocabulary, boolean>();

  /** The scope must have no name twice, and no declaration with an error. */
  constructor(
    private readonly scope: ProcessScope,
    private readonly vocabulary: Vocabulary,
    private readonly used: Set<Declared>,
  ) {}

  place(node: ast.Place): Place | undefined {
    return this.recall(places.get(node));
  }

  transition(node: ast.Transition): Transition | undefined {
    const reading = transitions.get(node);
    return reading && this.hasPlacesOf(reading.meaning) ? this.recall(reading) : undefined;
  }

  /** One that names a task or a process depends on more than the vocabulary, and is read each time. */
  keep(node: ast.Place | ast.Transition, meaning: Place | Transition, named: readonly Declared[]): void {
    if (!named.every(isDeclaration)) return;
    const { vocabulary } = this;
    const uses = named.map(({ name }) => name);
    if (node.$type === 'Place' && 'bag' in meaning) places.set(node, { meaning, uses, vocabulary });
    if (node.$type === 'Transition' && 'in' in meaning) transitions.set(node, { meaning, uses, vocabulary });
  }

  private recall<T>(reading: Reading<T> | undefined): T | undefined {
    if (!reading || !this.isCurrent(reading.vocabulary)) return undefined;
    reading.vocabulary = this.vocabulary;
    reading.uses.forEach(this.use);
    return reading.meaning;
  }

  private isCurrent(vocabulary: Vocabulary): boolean {
    return cached(this.verdicts, vocabulary, () => sameData(vocabulary, this.vocabulary));
  }

  private hasPlacesOf({ in: taken, out, unless, clears }: Transition): boolean {
    const { endsInPlace } = this;
    return (
      taken.every(endsInPlace) && out.every(endsInPlace) && unless.every(endsInPlace) && clears.every(this.isPlace)
    );
  }

  private readonly isPlace = (name: string): boolean => this.scope.nodes.get(name)?.$type === 'Place';

  private readonly endsInPlace = ({ place }: Arc): boolean => this.isPlace(place);

  private readonly use = (name: string): void => {
    const declaration = this.scope.declarations.get(name);
    if (declaration) this.used.add(declaration);
  };
}
