// The processes on which the claims are checked.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import type { Net } from '../../../../language/net/net.js';
import { slipsIn } from '../../../bench/mistakes/slips.js';
import { inputOf } from '../../../support/check.js';
import { mutate } from '../../../support/mutate.js';
import { mutated, mutatedNets, soundNets, tangledNets } from '../../../support/nets.js';
import { Random } from '../../../support/random.js';

/** So that each kind of claim comes up, whatever the seed. */
const WRITTEN = [
  `place a, b, c, d  silent Split { in i  out a, b }  task A { in a, d  out c }  task B { in b, c  out d, o }`,
  `place p  task A { in i  out p }  task B { in p  out i }  task C { in p  out o }`,
  `end z  task A { in i  out o }  task B { in o  out z }`,
  `place p, q  task A { in i  out p }  task B { in p  out q }  task C { in q  out p }`,
  `place p, q  task A { in q  out p }  task B { in p  out q, o }`,
  `data file  place p  task A { in i  out p: 1 & file }  task B { in p  out o }`,
  `place p  task A { in i  out p: 3 }  task B { in p: 2  out o }`,
  `place p  task A { in i  out p: 2 }  task B { in p  out o }`,
  `place p  task A { in i  out p, o }`,
  `role R  role S  place p  task A { in i  out p: R }  task B by S { in p: R  out o }`,
  `place a, b  silent Split { in i  out a, b }  task A { in a  out o }  task B { in a, b  out o }`,
  `place a, b, c  silent Split { in i  out a, b }  task A { in a, b  out c }  task B { in c  out a }  task C { in c  out o }`,
  `place a, b  task A { in i  out a }  task B { in a, b  out b, o }`,
  `place a, b  task A { in i  out a }  task B { in a, b  out o }  optional task C { in i, a  out b }`,
  `place a, b, c  silent Split { in i  out a, b }  task A { in a  unless b  out c }  task B { in b, c  out o }`,
  `place a, b, c  silent Split { in i  out a, b }  task A { in a  unless b  out c }  task B { in a  out c }
   task C { in b, c  out o }`,
  `place a, b capacity 1  task A { in i  out a, b }  task B { in a  out b }  task C { in b: 2  out o }`,
  `data ok: bool = any  place a, b  task A { in i  out a, b when ok }  task B { in a, b  out o }`,
  `data n: int 0..2 = any  task A { in i  out o when n > 0 }`,
  `data n: int 0..2 = 0  place p  task A { in i  out p  writes n }  task B { in p  out o  requires n < 2 }`,
  `data n: int 0..2 = any  task A { in i  out o  writes n = n + 1 }`,
  `place p  optional task A { in i when 1 > 2  out p }  task B { in p  out o }  task C { in i  out o }`,
  `task A { in i  out o: 2 }`,
  `task A { in i: 2  out o }`,
  `task A { in i  out o }  task B { out o }`,
  `place p, q  task A { in i  out p }  task B { in p  out p, q }  task C { in p, q  out o }`,
  `place p  task A { in i  out p }  task B { in p  unless p  out o }`,
  `place spare  task A { in i  out o }  task B { in i }`,
  `place p  task A { in i  out p }  task B { in p when 1 > 2  out o }`,
  `pool rooms  place p  task A { in i, rooms  out p }  task B { in p  out o }`,
  `pool rooms  place p  task A { in i, rooms  out p, rooms }  task B { in p  out o, rooms }`,
  `resource Van  pool vans: Van  place p  task A { in i, vans: Van  out p: Van }
   task B { in p: Van  out o }  task C { in p: Van  out o, vans: Van }`,
  `data n: int 0..3 = 0  place p  task A { in i  out p }  task B { in p  out p  writes n  ensures n < 3 }
   task C { in p when n == 3  out o }`,
  `data n: int 0..3 = 0  place p  task A { in i  out p }  task B { in p  out p }  task C { in p when n == 3  out o }`,
  `data ok: bool = false  task A { in i when ok  out o  writes ok }  task B { in i  out o }`,
  `data ok: bool = false  task A { in i when ok  out o }  task B { in i  out o }`,
  `role R { ann }  place p  task A by R { in i  out p }  task B by R { in p when actor != actor(A)  out o }
   task C { in p  out o }`,
  `role R { ann }  place p  task A by R { in i  out p }  task B by R { in p when actor != actor(A)  out o }`,
  `data ok: bool = false  place p, q  task A { in i  out p when ok, q when not ok }
   task B { in p  out o }  task C { in q  out o }`,
  `data file  place a, b, c, d  silent Split { in i  out a, b: 1 | 2 * file }  task A { in a  out c: file }
   task B { in b  out d }  silent Skip { in b  out c }  task C { in c: file, d  out o }`,
  `role R  place p  task A by R { in i  out p }  silent B { in i  out p }  task C by R { in p when actor == actor(A)  out o }`,
  `data n: int 0..2 = 0  place a, b, c, d  silent Split { in i  out a, b }  task A { in a  out c  writes n }
   task B { in b  out d  reads n }  silent Join { in c, d  out o }`,
  `data n: int 0..2  place p  task A { in i  out p  writes n }  task B { in i  out p }  task C { in p  out o  reads n }`,
  `data n: int 0..2  task A { in i when n <= 1  out o }  task B { in i when n >= 1  out o }`,
  `data n: int 0..1 = 0  place p  task A { in i  out p: 2 }
   task B { in p when n == 0  out o  writes n = 1 }  task C { in p when n == 1  out o }`,
  `place a, b  task A { in i  out a }  task B { in i  out b }  task C { in a, b  out o }`,
  `place p  task A { in i  out p }  task B { in p  out p, o when 1 > 2 }`,
  `pool desk  place p, q capacity 1  task A { in i  out p }  task B { in p  out p, q }
   task C { in q, desk  out desk }  task D { in i, desk  out o, desk }`,
  `place a, b, c  silent Split { in i  out a, b }  task A { in a  out c }  task B { in b  out c }  task C { in c: 3  out o }`,
  `place a, b, c, d, e  silent Split { in i  out a, b }  task A { in a  out c }  task B { in b  out d }  task C { in b  out c }
   task D { in c  out e }  task E { in d  out e }  task F { in e  out o }`,
  `place a, b, c  silent Split { in i  out a, b }  task A { in a  out c  clears b }  task B { in b, c  out o }`,
];

/** Without labels, so that a message calls each part by its name. */
async function netOf(text: string): Promise<Net[]> {
  const [net] = (await readWfn(inputOf(text))).model.nets;
  const bare = <T>(named: T): T => ({ ...named, label: undefined });
  const parts = { places: net.places.map(bare), transitions: net.transitions.map(bare) };
  return net.invalid || net.workflow ? [] : [{ ...bare(net), ...parts }];
}

const netsOf = async (texts: string[]) => (await Promise.all(texts.map(netOf))).flat();

const textsIn = (folder: string, pattern = /\.wfn$/) =>
  readdirSync(folder).flatMap((name) => (pattern.test(name) ? readFileSync(`${folder}/${name}`, 'utf8') : []));

export async function writtenNets(): Promise<Net[]> {
  const texts = [...WRITTEN.map((body) => `process P { start i  end o  ${body} }`), ...textsIn('test/faults/messages')];
  const nets = await netsOf(texts);
  if (nets.length < texts.length) throw new Error('One of the written processes is invalid');
  return nets;
}

export function generatedNets(written: Net[]): fc.Arbitrary<Net> {
  const seeds = fc.noBias(fc.integer());
  const withAnyArcChanged = ([net, seed]) => mutate(net, new Random(seed), 'arc')?.net ?? net;
  return fc.oneof(
    { arbitrary: mutatedNets(10), weight: 6 },
    { arbitrary: tangledNets(7), weight: 3 },
    { arbitrary: fc.tuple(soundNets(8), seeds).map(withAnyArcChanged), weight: 1 },
    {
      arbitrary: fc.tuple(fc.constantFrom(...written), seeds).map(([net, seed]) => mutated(net, new Random(seed), 1)),
      weight: 2,
    },
  );
}

/** Some of the slips that a person can make in the realistic processes. */
export function slippedNets(count: number, seed: number): Promise<Net[]> {
  const random = new Random(seed);
  const originals = [...textsIn('test/faults/originals'), ...textsIn('test/faults/fixes', /^correct-/)];
  const slips = originals.filter((text) => !/^workflow/m.test(text)).flatMap((text) => slipsIn(text, random));
  return netsOf(Array.from({ length: count }, () => random.pick(slips).text));
}
