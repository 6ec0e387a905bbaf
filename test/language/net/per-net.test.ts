import { expect, test } from 'vitest';
import { makeNet, makePlace } from '../../../language/net/net.js';
import { perNet } from '../../../language/net/per-net.js';

const namesOf = perNet((net) => net.places.map(({ name }) => name));
const kindsOf = perNet((net) => net.places.map(({ kind }) => kind));

test('each thing is made once of a net, and anew of a copy', () => {
  const net = makeNet('P', { places: [makePlace('i', 'start')] });
  expect(namesOf(net)).toBe(namesOf(net));
  expect([namesOf(net), kindsOf(net)]).toEqual([['i'], ['start']]);
  expect(namesOf({ ...net, places: [makePlace('o')] })).toEqual(['o']);
});

test('the net stays plain data', () => {
  const net = makeNet('P');
  namesOf(net);
  expect(net).toStrictEqual(makeNet('P'));
  expect(Reflect.ownKeys(structuredClone(net))).toEqual(Object.keys(makeNet('P')));
});
