import { INDENT, printPlace, printTransition } from '../../language/formats/wfn/print.js';
import type { Net } from '../../language/net/net.js';
import { reduce, type Element, type Reduction, type ReductionStep } from '../analysis/reduction/reduce.js';
import { say, sayCount, sayList, sayName } from '../findings/wording.js';
import { printJson } from './json.js';
import { CannotShow, type View } from './view.js';

const SETS: Record<ReductionStep['set'], string> = {
  'RR-SV': 'RR-SV',
  further: 'Further rules',
  logic: 'Rules for logic nets',
};

export const reduceView: View = ({ net, format, budget }) => {
  if (format !== 'text' && format !== 'json') throw new CannotShow('The reduction is shown as text or JSON.');
  return { output: { text, json }[format](net, reduce(net, budget)), status: 'ok' };
};

function* text(net: Net, { steps, remainder, reduced }: Reduction): Generator<string> {
  yield `${say(net)}: ${sizeOf(net)}\n\n`;
  const width = steps.reduce((widest, { rule }) => Math.max(widest, rule.length), 0);
  for (const [index, { rule, name, fused, made }] of steps.entries()) {
    const number = String(index + 1).padStart(String(steps.length).length);
    yield `${number}  ${rule.padEnd(width)}  ${name}: ${listOf(fused)}${made.length > 0 ? ` → ${listOf(made)}` : ''}\n`;
  }
  yield steps.length > 0 ? '\n' : 'No rule applies.\n';
  for (const [set, heading] of Object.entries(SETS)) {
    const tally = tallyOf(steps.filter((step) => step.set === set));
    if (tally) yield `${heading}: ${tally}\n`;
  }
  yield reduced
    ? '\nReduced to start, one transition, end: the process has no conflict of its own.\n'
    : `\nNot reduced: ${sizeOf(remainder)} are left, which \`wfn check\` explores.\n`;
  for (const place of remainder.places) yield `${INDENT}${place.kind} ${printPlace(place)}\n`;
  for (const transition of remainder.transitions) {
    for (const line of printTransition(transition)) yield `${INDENT}${line}\n`;
  }
}

function* json(net: Net, { steps, remainder, reduced }: Reduction): Generator<string> {
  const { places, transitions } = remainder;
  const left = [...places, ...transitions].map(({ name }) => name);
  const summary = { process: net.name, reduced, places: places.length, transitions: transitions.length, left };
  yield `${printJson(summary).slice(0, -1)},"steps":[`;
  for (const [index, step] of steps.entries()) yield `${index > 0 ? ',' : ''}\n${printJson(step)}`;
  yield '\n]}\n';
}

function sizeOf({ places, transitions }: Net): string {
  return `${sayCount(places.length, 'place')} and ${sayCount(transitions.length, 'transition')}`;
}

function listOf(elements: readonly Element[]): string {
  return sayList(elements.map(({ name }) => sayName(name)));
}

/** `R1 × 3, R13 × 2`. */
function tallyOf(steps: readonly ReductionStep[]): string {
  const counts = new Map<string, number>();
  for (const { rule } of steps) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  return [...counts]
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([rule, count]) => `${rule} × ${count}`)
    .join(', ');
}
