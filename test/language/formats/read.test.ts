import { expect, it } from 'vitest';
import { formatByEnding, isProcessXml, readSource } from '../../../language/formats/read.js';
import { inputOf } from '../../support/check.js';

const PNML = '<?xml version="1.0"?>\n<!-- <definitions> -->\n<p:pnml xmlns:p="urn:x"/>';
const XPDL = '<Package xmlns="http://www.wfmc.org/2008/XPDL2.1" Id="p"/>';
const BARE_XPDL = '<!DOCTYPE Package SYSTEM "xpdl.dtd">\n<Package Id="p"><PackageHeader/></Package>';
const BPMN = '<b:definitions xmlns:b="http://www.omg.org/spec/BPMN/20100524/MODEL" id="d"/>';
const WSDL = '<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"/>';
const WFN = 'process P { start i  end o  task T { in i  out o } }';

const read = (text: string, name: string) => readSource(inputOf(text, {}, name));

it.each([
  [PNML, 'a.xml', 'pnml'],
  [PNML, 'a.wfn', 'pnml'],
  [PNML, 'A.PNMLX', 'pnml'],
  [XPDL, 'a.bpmn', 'xpdl'],
  [BARE_XPDL, 'a.xml', 'xpdl'],
  [BPMN, 'a.pnml', 'bpmn'],
  [WFN, 'a.pnml', 'wfn'],
  [WFN, 'Untitled-1', 'wfn'],
  ['', 'a.WFN', 'wfn'],
])('reads %j in %s as %s', async (text, name, format) => {
  const source = await read(text, name);
  expect(source.format).toBe(format);
  expect(source.problems).toEqual([]);
});

it.each([
  ['', 'a.pnml', 'The file is empty.'],
  [' \n', 'a.XML', 'The file is empty.'],
  ['{"nodes": []}\n', 'a.bpmn', 'The file is not BPMN: it is not XML, and begins with "{"nodes": []}".'],
  ['<html><body/></html>', 'a.pnml', 'The file is not PNML: its root element is <html>.'],
  [WSDL, 'a.bpmn', 'The file is not BPMN: its root element is <definitions> of http://schemas.xmlsoap.org/wsdl/.'],
  ['<Package/>', 'a.xml', 'The file is not PNML, XPDL or BPMN: its root element is <Package>.'],
  ['<?xml version="1.0"?>\n<pn', 'a.pnml', 'The file is cut short: it ends before its XML does.'],
])('refuses %j in %s', async (text, name, message) => {
  const { model, problems } = await read(text, name);
  expect(problems).toMatchObject([{ code: 'syntax', message }]);
  expect(model.nets).toEqual([]);
});

it('counts the size of a file in bytes', async () => {
  const input = inputOf(`// ${'审'.repeat(400)}`);
  const limited = (bytes) => readSource({ ...input, limits: { ...input.limits, fileMegabytes: bytes / 2 ** 20 } });
  expect((await limited(1203)).problems).toEqual([]);
  expect((await limited(1202)).problems).toMatchObject([{ code: 'limit-exceeded', message: /--max-file-size/ }]);
});

it('tells our files from others by ending, or by the head of their XML', () => {
  const names = ['a.WFN', 'a.Pnmlx', 'a.xpdl', 'a.bpmn20.xml', 'a.xml', 'wfn'];
  expect(names.map(formatByEnding)).toEqual(['wfn', 'pnml', 'xpdl', 'bpmn', undefined, undefined]);
  expect([PNML, XPDL, BARE_XPDL, BPMN].map((text) => isProcessXml(text.slice(0, -2)))).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect([WSDL, '<project/>', WFN, '<!-- <pnml>'].map(isProcessXml)).toEqual([false, false, false, false]);
});
