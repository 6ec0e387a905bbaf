import { stringify } from 'csv-stringify/sync';
import type { Net } from '../../../language/net/net.js';
import { escapeInvisible } from '../../../language/net/notation.js';
import { Incidence } from '../../analysis/matrix/incidence.js';

/** A spreadsheet would take a name such as `=A1` for a formula. Numbers are left as they are. */
const OPTIONS = { escape_formulas: true, quoted_match: /^\s|\s$|;/ };

export function* matrixCsv(net: Net): Generator<string> {
  const incidence = new Incidence(net);
  yield stringify([['place', ...incidence.transitions.map(({ name }) => escapeInvisible(name))]], OPTIONS);
  for (const place of incidence.places) {
    // Numbers need no quoting, and there may be a hundred million of them.
    const name = stringify([[escapeInvisible(place.name)]], { ...OPTIONS, eof: false });
    yield `${[name, ...incidence.row(place)].join(',')}\n`;
  }
}
