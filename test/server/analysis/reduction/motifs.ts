// For each rule, small nets in which it applies, set in surroundings and changed so as to try its side conditions.
import fc from 'fast-check';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import { applyEdits } from '../../../../language/net/edit.js';
import type { Net } from '../../../../language/net/net.js';
import { inputOf } from '../../../support/check.js';
import { isWorkflowNet, mutated } from '../../../support/nets.js';
import { seeds } from '../../../support/property.js';
import { Random } from '../../../support/random.js';

const DECLARATIONS = `role Clerk { ann, bob }  role Boss { cy }  data A  data B
  data x: bool  data y: bool = any  data n: int 0..3 = 0  data m: int 0..3`;

/** Transitions that lead from `a` to `z`. */
export const MOTIFS: Record<string, string[]> = {
  R1: [
    't1 { in a out p } t2 { in p out z }',
    't1 { in a out p: A | B } t2 { in p: B | A out z }',
    't1 { in a out p writes x } t2 { in p out q } t3 { in q when x out z } t4 { in q when not x out z }',
    't1 by Clerk { in a out p: Clerk } t2 by Clerk { in p: Clerk when actor != actor(t1) out z }',
    't1 by Clerk { in a out p: 2 } t2 by Clerk { in p: 2 when actor == actor(t1) out z writes m ensures m > 1 }',
  ],
  R2: [
    't1 { in a out p } t2 { in a out p } t3 { in p out q: A } t4 { in q: A out z } t5 { in q: A when y out z }',
    't1 { in a out p, r } t2 { in p out q } t3 { in q, r out z }',
  ],
  R3: [
    't1 { in a out z } t2 { in a out z }',
    't1 { in a when y out z } t2 { in a when not y out z }',
    't1 { in a out p writes m ensures m > 0 } t2 { in p when m < 2 out z } t3 { in p when m >= 2 out z }',
    't0 { in a out p writes n } t1 { in p when n < 2 out q } t2 { in p when n > 1 out q } t3 { in q when n == 1 out z } t4 { in q when n != 1 out z }',
    't1 { in a out p: A } t2 { in a out p: B } t3 { in p: A out z } t4 { in p: B out z }',
  ],
  R4: [
    't1 { in a out p: A, q: B } t2 { in p: A, q: B out z }',
    't1 { in a out p, q: Boss, r: Clerk } t2 by Clerk { in p, q: Boss, r: Clerk out z }',
  ],
  R5: [
    't1 { in a out p, q } t2 { in a out p, q } t3 { in p, q when y out z } t4 { in p, q when not y out z }',
    't1 { in a out p: A, q } t2 { in a out p: B, q } t3 { in p: A, q out z } t4 { in p: B, q out z }',
  ],
  R6: ['t1 { in a out p: A, q } t2 { in a out p: A, q } t3 { in p: A, q out z } t4 { in p: A, q out z }'],
  R7: [
    't1 { in a out z } t2 { in a out p } t3 { in p out z } t4 { in p out q } t5 { in q out z }',
    't1 { in a when m >= 3 out z } t2 { in a when m < 3 out p } t3 { in p when m == 2 out z } t4 { in p when m < 2 out z }',
  ],
  R8: ['t1 { in a out p } t2 { in a out p writes x } t3 { in a out z } t4 { in p out z }'],
  R9: [
    't1 { in a out p, q } t2 { in q out r, s } t3 { in p, r, s out z }',
    't1 { in a out p, q } t2 { in q out p, r } t3 { in p: 2, r out z }',
  ],
  R10: ['t1 { in a out p, q, r } t2 { in p, q out s } t3 { in r, s out z }'],
  R11: [
    't1 { in a out p } t2 { in p out p } t3 { in p out z }',
    't1 { in a out p, q } t2 { in p out p } t3 { in p, q out z }',
  ],
  R12: ['t1 { in a, pool out p, pool } t2 { in p, pool out z, pool }'],
  R13: [
    't1 { in a out p, q } t2 { in p out r } t3 { in q unless p out s } t4 { in r, s out z }',
    't1 { in a out p, q } t2 { in p out r } t3 { in r out s } t4 { in q unless p, r out u } t5 { in s, u out z }',
  ],
  R14: [
    't1 { in a out p } t2 { in p out q } t3 { in q out p } t4 { in q out z }',
    't1 { in a out p } t2 { in p out q writes x } t3 { in q when x out p } t4 { in q when not x out z }',
    't1 { in a out p } t2 { in p out q writes n ensures n > 0 } t3 { in q when n < 2 out p } t4 { in q when n >= 2 out z }',
  ],
  shortcut: ['t1 { in a out p, q } t2 { in p out r } t3 { in p out s } t4 { in q, r out z } t5 { in q, s out z }'],
  'pre-agglomeration': [
    't1 { in a out p, q } t2 { in p, q out r } t3 { in r when y out z } t4 { in r when not y out z }',
  ],
  'implicit-place': [
    't1 { in a out p, q } t2 { in p out r } t3 { in q, r out z }',
    't1 { in a out p, q } t2 { in a out p, r } t3 { in p, q out z } t4 { in p, r out z }',
  ],
  'slack-capacity': [
    't1 { in a out tray } t2 { in tray out z }',
    't1 { in a out tray, q } t2 { in q out r } t3 { in tray, r out z }',
  ],
  region: [
    't1 { in a out p, q: 2 } t2 { in p, q out p } t3 { in p unless q out z }',
    't1 { in a out p, q } t2 { in q out r } t3 { in p clears q, r out z } t4 { in p, r out z }',
    't1 { in a out p writes n = 0 } t2 { in p when n < 2 out p writes n = n + 1 } t3 { in p when n >= 2 out z }',
    't1 { in a out p } t2 { in p when n < 2 out p writes n = n + 1 } t3 { in p when n == 2 out z }',
    't1 { in a out p when x, q when not x writes x } t2 { in p out z } t3 { in q out z }',
    't1 { in a out p writes m ensures m < 2 } t2 { in p out z requires m < 3 }',
    't1 { in a out p: A | B, q } t2 { in p: A, q out z } t3 { in p: B, q out z }',
    't1 { in a out p: 2 writes n = n + 1 ensures n <= 2 } t2 { in p out q } t3 { in q: 2 out z writes n = n - 1 requires n > 0 }',
  ],
};

const SURROUNDINGS = [
  'begin { in i out a } finish { in z out o }',
  'begin { in i out a, b } beside { in b out c } other { in c out d } finish { in z, d out o }',
  'begin { in i out a: 2 } finish { in z: 2 out o }',
  'begin { in i out a } again { in z out a } finish { in z out o }',
  'begin { in i out a, b } second { in b out a } finish { in z: 2 out o }',
  'begin { in i out b } more { in b out b, a, c } less { in b, c, z out b } finish { in b unless c out o }',
];

/** A process from transitions without their keyword. The places `pool` and `tray` are a pool and one with a capacity. */
export async function sketch(transitions: string): Promise<Net> {
  const words = new Set(transitions.match(/\b([a-dp-sz]|u|pool|tray)\b/g));
  const places = [...words].map(
    (name) => ({ pool: 'pool pool', tray: 'place tray capacity 1' })[name] ?? `place ${name}`,
  );
  const body = transitions.replace(/(^|\} )(?=\w)/g, '$1task ');
  const source = await readWfn(inputOf(`process P { ${DECLARATIONS}  start i  end o  ${places.join('  ')}  ${body} }`));
  if (source.problems.some(({ code }) => code !== 'unused-declaration'))
    throw new Error(JSON.stringify(source.problems));
  return source.model.nets[0];
}

function withEmptyBag(net: Net, random: Random): Net {
  const [{ name, ...arcs }, arc] = [random.pick(net.transitions), random.pick(['in', 'out'] as const)];
  const { place } = random.pick(arcs[arc]);
  return applyEdits(net, [{ kind: 'set-bags', transition: name, arc, place, bags: [[]] }]);
}

/** Nets aimed at one rule, or at all. */
export async function motifNets(rule?: string): Promise<fc.Arbitrary<Net>> {
  const motifs = rule ? MOTIFS[rule] : Object.values(MOTIFS).flat();
  const nets = await Promise.all(motifs.flatMap((motif) => SURROUNDINGS.map((around) => sketch(`${around} ${motif}`))));
  if (!nets.every(isWorkflowNet)) throw new Error(`A motif of ${rule} is no workflow net`);
  return seeds.map((seed) => {
    const random = new Random(seed);
    const net = mutated(random.pick(nets), random, random.between(0, 3));
    return random.chance(0.05) ? withEmptyBag(net, random) : net;
  });
}
