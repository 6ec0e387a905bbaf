import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decode, encode, EncodingError, isEncoding } from '../../../language/formats/decode.js';
import { forAll } from '../../support/property.js';

const xml = (encoding: string, body: string) => `<?xml version="1.0" encoding="${encoding}"?>\r\n<a>\r\n${body}</a>`;
const bytesOf = (text: string, encoding: string, addBOM = false) =>
  new Uint8Array(iconv.encode(text, encoding, { addBOM }));

function refusal(bytes: Uint8Array, named?: string): EncodingError {
  try {
    decode(bytes, named);
  } catch (error) {
    if (error instanceof EncodingError) return error;
    throw error;
  }
  throw new Error('It was decoded');
}

describe('text that is decoded, and encoded to the same bytes', () => {
  const UNICODE = 'process 审批 "Café 😀" {\r\n}\r\n';
  it.each([
    ['utf-8', UNICODE, 'utf8', false, undefined],
    ['utf-8-bom', UNICODE, 'utf8', true, undefined],
    ['utf-16le-bom', UNICODE, 'utf16le', true, undefined],
    ['utf-16be-bom', UNICODE, 'utf16be', true, undefined],
    ['utf-16le', UNICODE, 'utf16le', false, undefined],
    ['utf-16be', `// ${'修改计划一'.repeat(8)}\nprocess P {}`, 'utf16be', false, undefined],
    ['gbk', xml('GBK', '修改计划'), 'gbk', false, undefined],
    ['gbk', xml('gb2312', '修改计划'), 'gbk', false, undefined],
    ['gb18030', xml('GB18030', '审批 ß 㐀 𠮷 😀 \u{10ffff}'), 'gb18030', false, undefined],
    ['windows-1252', xml('windows-1252', '“5 €” – Café'), 'win1252', false, undefined],
    ['windows-1252', xml('ISO-8859-1', 'Zuständigkeit prüfen'), 'latin1', false, undefined],
    ['shift_jis', xml('Shift_JIS', '承認する'), 'shiftjis', false, undefined],
    ['utf-8', xml('UTF-16', '审批'), 'utf8', false, undefined],
    ['utf-8', xml('Unicode', '审批'), 'utf8', false, undefined],
    ['utf-8-bom', xml('GBK', '审批'), 'utf8', true, undefined],
    ['gbk', 'process 审批 {}', 'gbk', false, 'GBK'],
    ['gbk', xml('UTF-8', '审批'), 'gbk', false, 'cp936'],
    ['utf-8', 'process 审批 {}', 'utf8', false, 'gbk'],
    ['utf-8', '', 'utf8', false, undefined],
  ])('%s: %j saved as %s', (encoding, text, saved, marked, named) => {
    const bytes = bytesOf(text, saved, marked);
    expect(decode(bytes, named)).toEqual({ text, encoding });
    expect(encode(text, encoding)).toEqual(bytes);
  });

  it('keeps a user-defined character', () => {
    const bytes = Uint8Array.of(0x61, 0xf0, 0x40);
    expect(encode(decode(bytes, 'shift_jis').text, 'shift_jis')).toEqual(bytes);
  });
});

describe('bytes that are refused', () => {
  it.each([
    [bytesOf('// one\r\n// two\r\nprocess Café {}', 'win1252'), /taken to be UTF-8, but line 3 .*--encoding/, 3, 12],
    [bytesOf('\nprocess 审批 {}', 'gbk'), /taken to be UTF-8, but line 2 /, 2, 9],
    [bytesOf('a\n审', 'utf8').slice(0, -1), /ends in the middle of a character on line 2: it is cut short/, 2, 1],
    [bytesOf('ab\ncd', 'utf16le', true).slice(0, -1), /UTF-16LE, but it ends in the middle/, 2, 2],
    [bytesOf(xml('GBK', 'é '), 'latin1'), /declares the encoding GBK, but line 3 /, 3, 1],
    [bytesOf(xml('EBCDIC-X', ''), 'utf8'), /declares the encoding EBCDIC-X, which is not supported/, 1, 1],
    [bytesOf('process P {}', 'utf32le', true), /UTF-32LE, which is not supported/, 1, 1],
    [Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0, 0, 0), /binary/, 1, 1],
  ])('%#: %o', (bytes, message, line, column) => {
    expect(refusal(bytes)).toMatchObject({ message: expect.stringMatching(message), line, column });
  });

  it('names an encoding that was given and does not fit', () => {
    expect(refusal(bytesOf('é ', 'latin1'), 'gbk').message).toMatch(/^The encoding was given as gbk, but line 1/);
    expect([isEncoding('latin1'), isEncoding('klingon')]).toEqual([true, false]);
  });

  it('does not write a character that the encoding lacks', () => {
    expect(() => encode('a\nb 审', 'windows-1252')).toThrow(/windows-1252 cannot hold "审", on line 2/);
  });

  it('gives any bytes back, or refuses them', () => {
    const starts = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
    forAll(fc.tuple(starts, fc.uint8Array({ maxLength: 12 })), 500, ([start, rest]) => {
      const bytes = Uint8Array.from([...start, ...rest]);
      let decoded;
      try {
        decoded = decode(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(EncodingError);
        return;
      }
      expect(encode(decoded.text, decoded.encoding)).toEqual(bytes);
    });
  });
});
