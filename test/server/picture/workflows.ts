import fc from 'fast-check';
import { readWfn } from '../../../language/formats/wfn/read.js';
import { inputOf } from '../../support/check.js';
import { viewed } from '../../support/views.js';

export async function convertedTo(view: 'svg' | 'dot' | 'bpmn', text: string) {
  const { model, problems } = await readWfn(inputOf(text));
  if (model.nets.some(({ invalid }) => invalid)) throw new Error(`${problems[0].message}\n${text}`);
  return viewed(view, model);
}

export async function bpmnOf(text: string) {
  const converted = await convertedTo('bpmn', text);
  return { xml: converted.text, notes: converted.notes };
}

const LABELS = [
  '',
  '',
  ' "Check the customer\'s history with all of our partners and agents"',
  ' "审批订单并通知客户"',
];
const LONG_TEST = 'n > 100000 and n < 200000 or n > 300000 and n < 400000 or a';

/**
 * Workflows of every shape, with many jumps and with texts of many sizes. Those that are `plain` have only what BPMN
 * can hold.
 */
export function drawnWorkflows({ plain = false } = {}): fc.Arbitrary<string> {
  return fc.infiniteStream(fc.noBias(fc.noShrink(fc.nat(9999)))).map((numbers) => {
    const below = (count: number) => numbers.next().value % count;
    const pick = <T>(items: readonly T[]) => items[below(items.length)];
    let tasks = 0;
    const test = () => pick(['a', 'not a', 'n > 1', 'a == (n < 0)', ...(plain ? [] : [LONG_TEST])]);
    const work = (keyword: string) => {
      const clauses = pick([
        '',
        ' writes a',
        ' writes n, a',
        ...(plain ? [] : [' gives d', ' needs d gives e when a']),
      ]);
      const by = plain && keyword === 'on' ? '' : pick(['', ' by R', ' by S', ' by T']);
      return `${keyword} T${++tasks}${pick(LABELS)}${by}${clauses}`;
    };
    // A jump is written once its targets are known: those of its own block and of the blocks around it.
    const jumps: string[][][] = [];
    const block = (depth: number, around: string[][], own?: string[]): string => {
      const scopes = own ? [...around, own] : around;
      const steps = Array.from({ length: depth === 0 ? 2 + below(4) : below(3) }, () => step(depth, scopes));
      const last = depth === 0 ? 9 : below(8);
      if (last === 0) steps.push(`end ${pick(['done', 'failed'])}`);
      if (last === 1 || last === 2) steps.push(`@${jumps.push(scopes) - 1}@`);
      return `{\n${steps.join('\n')}\n}`;
    };
    const step = (depth: number, scopes: string[][]): string => {
      const inner = () => block(depth + 1, scopes);
      const several = (make: () => string, between: string) => Array.from({ length: 2 + below(2) }, make).join(between);
      const kinds = [
        () => `if ${test()} ${inner()}`,
        () => `if ${test()} ${inner()} else ${below(2) ? `if ${test()} ` : ''}${inner()}`,
        () => `choose ${several(() => (plain || below(2) ? '' : `when ${test()} `) + inner(), ' or ')}`,
        () => `choose when n > 0 ${inner()} or when n ${pick(['<', '<=', '<='])} 0 ${inner()}`,
        () => `parallel ${several(() => block(depth + 1, [], []), ' and ')}`,
        () => `while ${test()} ${inner()}`,
        () => `repeat ${inner()}${below(2) ? ` until ${test()}` : ''}`,
        () =>
          `try ${block(depth + 1, scopes, [])} ${work('on')} ${inner()}${below(3) ? '' : ` ${work('on')} ${inner()}`}`,
        ...(plain ? [] : [() => `using p ${block(depth + 1, scopes, [])}`]),
      ];
      if (depth < 3 && below(depth + 2) === 0) return pick(kinds)();
      scopes.at(-1)!.push(`T${tasks + 1}`);
      return work('task');
    };
    const body = block(0, [], []).replace(/@(\d+)@/g, (_, index) => {
      const targets = jumps[index].flat();
      return targets.length > 0 ? `goto ${pick(targets)}` : '';
    });
    const declarations = 'role R role S role T data a: bool data n: int data d data e';
    return `${declarations}\nworkflow W { ${plain ? '' : 'pool p: 9'}\ntask First writes a, n${body.slice(1)}`;
  });
}
