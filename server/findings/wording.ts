import { absenceOf, subjectOf } from '../../language/net/absence.js';
import { PLAIN, type Bag, type Item } from '../../language/net/bag.js';
import { typesOf } from '../../language/net/firing/types.js';
import { graphOf } from '../../language/net/graph.js';
import type { Named, Net, Place, Transition } from '../../language/net/net.js';
import { escapeInvisible, isPlainName, printValue } from '../../language/net/notation.js';
import type { Assignment } from '../../language/net/run.js';
import { sayOrigin } from '../../language/net/origin.js';
import { capitalised, enumerated } from '../../language/net/words.js';

const LONGEST_LABEL = 80;
const LONGEST_LIST = 4;

/** Users' text on one line, and short enough to leave the sentence around it readable. */
function oneLine(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  if (line.length <= LONGEST_LABEL) return escapeInvisible(line);
  const characters = [...line];
  const cut = characters.length > LONGEST_LABEL ? [...characters.slice(0, LONGEST_LABEL - 1), '…'] : characters;
  return escapeInvisible(cut.join(''));
}

/** A name that is one word stands bare, and any other in quotes. */
export function sayName(name: string): string {
  return isPlainName(name) ? name : `"${oneLine(name)}"`;
}

/** A member of a role without a list is `Role#1`, which needs no quotes. */
export function sayMember(member: string): string {
  const [, name, number = ''] = /^(.*?)(#\d+)?$/s.exec(member) ?? [];
  return sayName(name) + number;
}

/** A process, role, resource or datum: `"Settle a claim"` where it has a label, otherwise `Claim`. */
export function say({ name, label }: Named): string {
  return label?.trim() ? `"${oneLine(label)}"` : sayName(name);
}

export function sayTransition(transition: Transition): string {
  return sayOrigin(transition.origin) ?? say(transition);
}

/** Places are often named by a plain word such as `entered`, so they stand in back-quotes. */
export function sayPlace(place: Place): string {
  return sayOrigin(place.origin) ?? (place.label?.trim() ? say(place) : `\`${oneLine(place.name)}\``);
}

export function sayPlaceIn(net: Net, name: string): string {
  return sayPlace(graphOf(net).place(name).place);
}

/** `A`, `A and B`, `A, B and C`; a long list ends in `and 7 more`. */
export function sayList(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  const distinct = [...new Set(items)];
  const shown =
    distinct.length > LONGEST_LIST
      ? [...distinct.slice(0, LONGEST_LIST - 1), `${distinct.length - LONGEST_LIST + 1} more`]
      : distinct;
  return enumerated(shown, conjunction);
}

/** Clauses that have commas and `and` of their own. */
export function sayClauses(clauses: readonly string[]): string {
  const more = clauses.length > LONGEST_LIST ? '; and so on' : '';
  return clauses.length === 2 ? clauses.join(', and ') : clauses.slice(0, LONGEST_LIST).join('; ') + more;
}

export function sayTransitions(transitions: readonly Transition[], conjunction: 'and' | 'or' = 'and'): string {
  return sayList(transitions.map(sayTransition), conjunction);
}

/** `1 token`, `2 tokens`. */
export function sayCount(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Tokens are said by the name that the arcs use, so that a reader finds the word in the text. */
function sayItem({ token, count }: Item): string {
  if (token === PLAIN) return sayCount(count, 'token');
  return count === 1 ? sayName(token) : `${count} * ${sayName(token)}`;
}

/** `Clerk & 2 * copy`, `2 tokens`, `nothing`. */
export function sayBag(bag: Bag): string {
  return bag.map(sayItem).join(' & ') || 'nothing';
}

export function sayBags(bags: readonly Bag[]): string {
  return sayList(bags.map(sayBag), 'or');
}

/** `amount = 1000 and kind = urgent`. What is missing is `null`, and has no other value. */
export function sayValues(net: Net, values: readonly Assignment[]): string {
  const known = new Map(values.map(({ datum, value }) => [datum, value]));
  const sayValue = ({ datum, value }: Assignment): string | [] => {
    const subject = subjectOf(datum);
    if (subject === datum || typeof value !== 'boolean')
      return known.get(absenceOf(datum)) === true
        ? []
        : `${sayName(datum)} = ${printValue(value, typesOf(net).get(datum))}`;
    return value ? `${sayName(subject)} = null` : known.has(subject) ? [] : `${sayName(subject)} != null`;
  };
  return sayList(values.flatMap(sayValue));
}

/** Starts a sentence with words such as `the gateway "Paid?"`. A name keeps its case, since `pay` is not `Pay`. */
export function sentence(text: string): string {
  return text.replace(/^(the|an?) /, capitalised);
}
