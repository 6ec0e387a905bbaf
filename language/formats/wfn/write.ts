import { distinctBy } from '../../net/collections.js';
import type { Model, Net, Place } from '../../net/net.js';
import { printName, printString } from '../../net/notation.js';
import { printRule } from '../../net/rule.js';
import { isSharedPool } from '../../net/shared-pools.js';
import { printSteps } from './print-steps.js';
import { fill, INDENT, printDatum, printPlace, printRole, printTitle, printTransition } from './print.js';
import { withWritableNames } from './writable-names.js';

/** One self-contained file, in which imported processes stand beside their callers. It is already formatted. */
export function writeWfn(model: Model): string {
  const nets = withWritableNames(model.nets);
  const callees = new Map(nets.map(({ id, name }) => [id, name]));
  const pools = distinctBy(
    nets.flatMap(({ places }) => places.filter(isSharedPool)),
    ({ name }) => name,
  );
  const pooled = new Set(pools.flatMap(({ bag }) => bag.map(({ token }) => token)));
  const declared = nets.map((net) => declarationsOf(net, pooled));
  const counts = new Map<string, number>();
  for (const { text } of declared.flat()) counts.set(text, (counts.get(text) ?? 0) + 1);
  // Where a datum is declared says who shares it. A role or a resource stands outside if every process has it.
  const outer = declared.flat().filter(({ text, isShared }) => isShared ?? counts.get(text) === nets.length);
  const shared = new Set(outer.map(({ text }) => text));
  const processes = nets.map((net, index) => {
    const locals = declared[index].map(({ text }) => text).filter((text) => !shared.has(text));
    return printProcess(net, locals, callees);
  });
  return paragraphs([[...shared, ...printPlaces(pools)], ...processes])
    .map((line) => `${line}\n`)
    .join('');
}

/** `pooled` are the types of the tokens in shared pools. */
function declarationsOf(
  { roles, resources, data, workflow }: Net,
  pooled: ReadonlySet<string>,
): { text: string; isShared?: boolean }[] {
  return [
    ...roles.map((role) => ({ text: printRole(role).join('\n'), isShared: pooled.has(role.name) || undefined })),
    ...resources.map((resource) => ({
      text: `resource ${printTitle(resource)}`,
      isShared: pooled.has(resource.name) || undefined,
    })),
    ...data
      .filter(({ document }) => !workflow || document === undefined)
      .map((datum) => ({
        text: printDatum(datum).join('\n'),
        isShared: datum.declaredIn !== undefined,
      })),
  ];
}

function printProcess(
  net: Net,
  declarations: readonly string[],
  callees: ReadonlyMap<string | undefined, string>,
): string[] {
  const { workflow } = net;
  const given = workflow?.given.length ? ` with ${workflow.given.map(printName).join(', ')}` : '';
  const head = `${workflow ? 'workflow' : net.logic ? 'logic process' : 'process'} ${printTitle(net)}${given}`;
  const body = paragraphs([
    declarations.flatMap((text) => text.split('\n')),
    printPlaces((workflow?.pools ?? net.places).filter((place) => !isSharedPool(place))),
    workflow
      ? printSteps(workflow, (id) => callees.get(id) ?? id)
      : net.transitions.flatMap((transition) => printTransition(transition, callees.get(transition.calls))),
    net.rules?.map(
      (rule) => `rule ${rule.label === undefined ? '' : `${printString(rule.label)} `}${printRule(rule)}`,
    ) ?? [],
  ]);
  return body.length === 0 ? [`${head} {}`] : [`${head} {`, ...body.map((line) => line && INDENT + line), '}'];
}

function printPlaces(places: readonly Place[]): string[] {
  return (['start', 'end', 'pool', 'place'] as const).flatMap((kind) => {
    const ofKind = places.filter((place) => place.kind === kind);
    const items = ofKind.map(printPlace);
    const rows = kind === 'place' && ofKind.every(({ label }) => label === undefined) ? fill(items) : items;
    return rows.map((row) => `${kind} ${row}`);
  });
}

function paragraphs(groups: readonly (readonly string[])[]): string[] {
  return groups.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}
