import type { Named, Net } from '../../../language/net/net.js';
import { Incidence } from '../../analysis/matrix/incidence.js';
import { synchronizersOf } from '../../analysis/matrix/synchronizers.js';
import { printJson } from '../json.js';
import type { LogicReport } from './report.js';

export function* matrixJson(net: Net, logic: LogicReport | undefined): Generator<string> {
  yield `{"process":${printJson(net.name)},"logic":${net.logic === true},\n`;
  yield* matrixFields(net);
  yield `,\n"synchronizers":${printJson(logic ? synchronizersOf(net) : [])},\n"steps":[`;
  for (const [index, { rule, variant, places, transitions }] of logic?.reduction.steps.entries() ?? []) {
    yield `${index > 0 ? ',' : ''}\n{"rule":"${rule}","variant":"${variant}","fuses":${printJson({ places, transitions })}`;
    if (logic?.withMatrices) {
      yield ',\n';
      yield* matrixFields(logic.reduction.netAfter(index + 1));
    }
    yield '}';
  }
  yield `],\n"reduced":${logic?.reduction.reduced ?? false},"smooth":${logic ? logic.smooth : false}}\n`;
}

function* matrixFields(net: Net): Generator<string> {
  const incidence = new Incidence(net);
  const names = (nodes: readonly Named[]): string => printJson(nodes.map(({ name }) => name));
  yield `"places":${names(incidence.places)},\n"transitions":${names(incidence.transitions)},\n"matrix":[`;
  for (const [index, place] of incidence.places.entries()) {
    yield `${index > 0 ? ',' : ''}\n[${incidence.row(place).join(',')}]`;
  }
  yield ']';
}
