import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseXml } from '../../../../language/formats/xml/parse.js';
import { tag, writeXml } from '../../../../language/formats/xml/write.js';
import { forAll } from '../../../support/property.js';

const parse = (text: string, nesting = 200) => parseXml(text, { nesting });
const SAMPLE =
  '<?xml version="1.0"?>\r\n<!-- 😀 -->\r\n<x:a xmlns:x="urn:x" xmlns="urn:d">\r\n' +
  `  <b note="😀 > id='no'" x:id = 'one &amp; two'> <![CDATA[ a < b ]]> </b>\r\n  <y:c><b>&#x1F600;</b></y:c>\r\n</x:a>`;

it('gives local names, namespaces, attributes and text', () => {
  const root = parse(SAMPLE).root!;
  const named = [root, ...root.descendants()].map(({ name, namespace }) => `${name} ${namespace}`);
  expect(named).toEqual(['a urn:x', 'b urn:d', 'c ', 'b urn:d']);
  expect([root.text, root.child('b')!.text.trim(), root.child('c', 'b')!.text]).toEqual(['', 'a < b', '😀']);
  expect(['id', 'x', '__proto__', 'toString'].map((name) => root.child('b')!.attribute(name))).toEqual([
    'one & two',
    undefined,
    undefined,
    undefined,
  ]);
});

it('locates elements, start tags, values and text, after CRLF and astral characters too', () => {
  const root = parse(SAMPLE).root!;
  const [b, c] = root.children;
  const texts = [c, c.tag, b.attributeSpan('id'), b.textSpan, c.attributeSpan('id')].map(({ start, end }) =>
    SAMPLE.slice(start, end),
  );
  expect(texts).toEqual(['<y:c><b>&#x1F600;</b></y:c>', '<y:c>', 'one &amp; two', 'a < b', '<y:c>']);
});

it('takes no-break and ideographic spaces in markup for spaces, and keeps those in values and text', () => {
  const root = parse('<?xml\u00a0version="1.0"?>\n\u3000<a\u00a0b="1\u00a02"\u3000c=\'>\'>x\u3000y</a>\u00a0').root!;
  expect([{ ...root.attributes }, root.text]).toEqual([{ b: '1\u00a02', c: '>' }, 'x\u3000y']);
});

it.each([
  ['<a><b></a>', '</a> stands where </b> is due', '</a>'],
  ['<a><!-- & -->R & D</a>', 'an & must be written as &amp;', '&'],
  ['<a b="x && y"/>;', 'an & must be written as &amp;', '&'],
  ['<a b="x < y"/>', 'disallowed character (<)', '<'],
  ['<a>\u0001</a>', 'disallowed character (U+0001)', '\u0001'],
  ['<a/><b/>', 'only one root', '/'],
  ['<a><b c="😀', 'cut short: it ends before </a>', '😀'],
  ['<a>&am', 'cut short', 'm'],
  ['<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>', 'never expanded', '&e;'],
  ['<!DOCTYPE a [<!ENTITY e SYSTEM "beside.txt">]><a b="&e;"/>', 'never expanded', '&e;'],
])('says why %j is not XML', (text, reason, marked) => {
  const { code, message, span } = parse(text).problem!;
  expect([code, text.slice(span.start, span.end)]).toEqual(['syntax', marked]);
  expect(message).toContain(reason);
});

it('stops at the limit on nesting, and takes any depth below it', () => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  expect(parse(nested(201)).problem).toMatchObject({ code: 'limit-exceeded', span: { start: 600 } });
  expect(parse(nested(30_000), Infinity).root!.descendants()).toHaveLength(29_999);
});

it('says of every beginning of a document that it is cut short', () => {
  for (let length = 1; length < SAMPLE.length; length++) {
    const text = SAMPLE.slice(0, length);
    if (text.isWellFormed()) expect(parse(text).problem!.message, text).toContain('cut short');
  }
});

it('reads what it writes', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'a<>&"\' \t\r\n]😀\u00a0') });
  forAll(texts, 200, (text) => {
    const root = parse(writeXml(tag('a', { b: text }, text))).root!;
    expect([root.attributes.b, root.text]).toEqual([text, text]);
  });
  expect(parse(writeXml(tag('a', {}, '\0\ud800\uffff'))).root!.text).toBe('\\u0000\\ud800\\uffff');
});
