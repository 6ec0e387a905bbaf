// What the decisions of a DMN file can give. Their inputs are not evaluated.
import type { Possible } from '../../flow/model.js';
import { distinctBy } from '../../net/collections.js';
import type { InputLimits } from '../../net/limits.js';
import { ANY, either, valuesOf } from '../conditions/values.js';
import { tidy } from '../tidy.js';
import type { XmlElement } from '../xml/element.js';
import { parseXml } from '../xml/parse.js';

export interface Decision {
  /** By name, which a table's only output need not have. */
  readonly outputs: ReadonlyMap<string, Possible>;
  /** It gives a list of results, or their sum or count. */
  readonly collects: boolean;
}

/** Nothing is known of the outputs of a table with more rules. */
export const MOST_RULES = 10_000;

/** Gives nothing where the text is not well-formed, or has no decision with this id that is a table or an expression. */
export function readDecision(text: string, id: string, limits: Pick<InputLimits, 'nesting'>): Decision | undefined {
  const decisions = parseXml(text, limits).root?.childrenNamed('decision');
  const decision = decisions?.find((each) => tidy(each.attribute('id')) === id);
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

function readTable(table: XmlElement): Decision {
  const policy = tidy(table.attribute('hitPolicy')) ?? 'UNIQUE';
  const all = table.childrenNamed('rule');
  const catchAll = all.findIndex((rule) =>
    rule.childrenNamed('inputEntry').every((entry) => /^-?$/.test(textOf(entry))),
  );
  const rules = policy === 'FIRST' && catchAll >= 0 ? all.slice(0, catchAll + 1) : all;
  const rows = rules.length > MOST_RULES ? undefined : rules.map((rule) => rule.childrenNamed('outputEntry'));
  const outputs = table.childrenNamed('output').map((output, column): [string, Possible] => {
    const name = tidy(output.attribute('name')) ?? '';
    if (!rows) return [name, ANY];
    const entries = rows.map((row) => row.at(column));
    // Where no rule matches, the result is the default, or else missing.
    if (catchAll < 0) entries.push(output.child('defaultOutputEntry'));
    return [name, either(distinctBy(entries, textOf).map(entryOf))];
  });
  return { outputs: new Map(outputs), collects: /COLLECT|ORDER/.test(policy) };
}
