// What the decisions of a DMN file can give. Their inputs are not evaluated.
import type { Possible } from '../../flow/model.js';
import { distinctBy } from '../../net/collections.js';
import { cached, listsBy } from '../../net/collections.js';
import type { InputLimits } from '../../net/limits.js';
import { ANY, either, valuesOf } from '../conditions/values.js';
import { tidy } from '../tidy.js';
import type { Unreadable } from '../unreadable.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';

export interface Decision {
  /** By name, which a table's only output need not have. */
  readonly outputs: ReadonlyMap<string, Possible>;
  /** It gives a list of results, or their sum or count. */
  readonly collects: boolean;
}

/** A table with more rules is not read. docs/limits.md states it. */
export const MOST_RULES = 10_000;

/** Parses a text once. The function that it gives has nothing for an id that is of no table and no expression. */
export function decisionsIn(
  text: string,
  limits: Pick<InputLimits, 'nesting'>,
): (id: string) => Decision | Unreadable | undefined {
  const { root, problem } = parseXml(text, limits);
  if (!root) return () => ({ reason: problem.message, offset: problem.span.start });
  const byId = listsBy(root.childrenNamed('decision'), (each) => tidy(each.attribute('id')));
  const read = new Map<string, Decision | Unreadable | undefined>();
  return (id) => cached(read, id, () => readDecision(byId.of(id).at(0)));
}

function readDecision(decision: XmlElement | undefined): Decision | Unreadable | undefined {
  const table = decision?.child('decisionTable');
  if (table) return readTable(table);
  const expression = decision?.child('literalExpression');
  const name = tidy(decision?.child('variable')?.attribute('name')) ?? '';
  return expression && { outputs: new Map([[name, entryOf(expression)]]), collects: false };
}

const textOf = (entry: XmlElement | undefined): string => entry?.child('text')?.text.trim() ?? '';

function entryOf(entry: XmlElement | undefined): Possible {
  const text = textOf(entry);
  const { values } = text === '' ? { values: [null] } : valuesOf(text, undefined);
  return values ? { values } : ANY;
}

function readTable(table: XmlElement): Decision | Unreadable {
  const policy = tidy(table.attribute('hitPolicy')) ?? 'UNIQUE';
  const all = table.childrenNamed('rule');
  const catchAll = all.findIndex((rule) =>
    rule.childrenNamed('inputEntry').every((entry) => /^-?$/.test(textOf(entry))),
  );
  const rules = policy === 'FIRST' && catchAll >= 0 ? all.slice(0, catchAll + 1) : all;
  if (rules.length > MOST_RULES)
    return { reason: `The table has more than ${MOST_RULES.toLocaleString('en')} rules.`, offset: table.tag.start };
  const columns = table.childrenNamed('output');
  const rows = rules.map((rule) => rule.childrenNamed('outputEntry'));
  const uneven = rules.find((_, row) => rows[row].length !== columns.length);
  if (uneven) return { reason: 'This rule does not have one entry for each output.', offset: uneven.tag.start };
  const outputs = columns.map((output, column): [string, Possible] => {
    const name = tidy(output.attribute('name')) ?? '';
    const entries = rows.map((row) => row.at(column));
    // Where no rule matches, the result is the default, or else missing.
    if (catchAll < 0) entries.push(output.child('defaultOutputEntry'));
    return [name, either(distinctBy(entries, textOf).map(entryOf))];
  });
  return { outputs: new Map(outputs), collects: /COLLECT|ORDER/.test(policy) };
}
