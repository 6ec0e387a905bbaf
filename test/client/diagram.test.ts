import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { elementAtCursor } from '../../client/preview/cursor.js';
import { partyOf } from '../../client/webview/diagram/elements.js';
import { isListed, titleOf } from '../../client/webview/diagram/moves.js';
import { diagramStateOf } from '../../client/webview/worker/diagram-state.js';
import { pictureOf } from '../../client/webview/worker/picture.js';
import { elementMarks } from '../../server/picture/diagram/marks.js';
import { previewModelOf } from '../../server/views/preview.js';
import { collaboration, definitions, flows, process } from '../language/formats/bpmn/draw.js';
import { checked } from '../support/check.js';

const fileText = (name: string) => readFileSync(`test/editor/files/${name}`, 'utf8');

async function previewed(text: string, name = 'main.bpmn', others = {}) {
  const { source, input, findings, results } = await checked(text, others, name);
  const preview = previewModelOf(source, text, findings, input.limits);
  return { ...preview, net: preview.model.nets[0], findings: results.flatMap((result) => result.findings) };
}

/** The state after the steps of these titles. */
async function after(text: string, ...titles: string[]) {
  const { net } = await previewed(text);
  let run = { initial: [], steps: [], isWhole: true } as Parameters<typeof diagramStateOf>[1];
  for (const title of titles) {
    const { enabled, routing } = diagramStateOf(net, run);
    const { step } = enabled.find((each) => titleOf(net, each.step.transition) === title)!;
    run = { ...run, steps: [...run.steps, ...routing, step] };
  }
  const state = diagramStateOf(net, run);
  return { ...state, texts: [...state.holdings, ...state.waits].map((each) => each.text) };
}

describe('a diagram in the preview', () => {
  it('has the error on the gateway, and the run on the flows', async () => {
    const { net, findings, outline } = await previewed(fileText('shipping.bpmn'));
    const errors = elementMarks(net, findings).filter(({ kind }) => kind === 'error');
    expect(errors.map(({ id }) => id)).toEqual(['Ready']);
    const run = findings[0].run!;
    const titles = run.steps
      .filter(({ transition }) => isListed(net, transition))
      .map(({ transition }) => titleOf(net, transition));
    expect(titles).toEqual(['Order received', 'Check the stock', 'In stock? → no', 'Order from the supplier']);
    expect(diagramStateOf(net, { ...run, isWhole: true })).toMatchObject({
      threads: ['ReorderToReady'],
      waits: [{ text: 'The parallel gateway "Goods ready" waits for the flow from "Fetch from the shelf".' }],
    });
    expect(['Check', 'Ready'].map((id) => partyOf(outline!, id))).toEqual(['Shop / Sales', 'Shop / Warehouse']);
  });

  it('puts a token on the flow that it came by, where flows merge', async () => {
    const xml = fileText('shipping.bpmn').replace('parallelGateway', 'exclusiveGateway');
    const state = await after(xml, 'Order received', 'Check the stock', 'In stock? → yes', 'Fetch from the shelf');
    expect(state.threads).toEqual(['FetchToReady']);
    expect(state.passed).not.toContain('ReorderToReady');
  });

  it('shows no token for the branch that an inclusive gateway left out', async () => {
    const xml = definitions(process(flows('start:s > or:g > A > or:j > end:e; g > B > j')));
    expect((await after(xml, 's', 'g → A')).texts).toEqual(['before "A"']);
  });

  it('starts and ends pools by itself, and says who waits for a message', async () => {
    const xml = collaboration([flows('start:s > A > end:e'), flows('start:t > catch.message:m > end:f')], 'A>m');
    expect((await after(xml, 't')).texts.at(-1)).toBe('The message event "m" waits for the message from "A".');
    expect((await after(xml, 't', 's', 'A', 'm', 'e', 'f')).final).toBe(true);
  });

  it('ties a loose flow, the cursor and a call to their elements', async () => {
    const xml = fileText('shipping.bpmn').replace(' targetRef="Shipped"', '');
    const { problems, outline } = await previewed(xml);
    expect(problems).toMatchObject([{ code: 'not-a-workflow-net', element: 'ShipToShipped' }]);
    for (const text of ['    <userTask id="Check"', 'Check the stock', 'id="Check_di"'])
      expect(elementAtCursor(outline!, xml.indexOf(text))).toMatchObject({ id: 'Check', process: 'Shop' });

    const caller = definitions(
      process(flows('start:s > C > end:e', { C: '<callActivity id="C" calledElement="Q"/>' })),
    );
    const others = { 'other.bpmn': definitions(process(flows('start:s > A > end:e'), 'Q')) };
    const { elements } = (await previewed(caller, 'main.bpmn', others)).outline!;
    expect(elements.find(({ id }) => id === 'C')?.callee).toEqual({ process: 'Q', path: '/other.bpmn' });
  });
});

describe("a file's own coordinates", () => {
  const centres = async (text: string, name: string) => {
    const { nodes } = pictureOf((await previewed(text, name)).net, { around: [] }).picture;
    return (label: string) => nodes.find(({ id }) => id === label)!;
  };
  const pnmlAt = (position: (index: number) => string) => {
    let index = 0;
    return fileText('order.pnml')
      .replace(/(<place id="\w+")\/>/g, '$1></place>')
      .replace(
        /<(place|transition) id="\w+">/g,
        (tag) => `${tag}<graphics><position ${position(index++)}/></graphics>`,
      );
  };

  it('place the nodes of PNML', async () => {
    const at = await centres(
      pnmlAt((index) => `x="40" y="${1000 - 100 * index}"`),
      'main.pnml',
    );
    expect(at('cash').x).toBe(at('ordered').x);
    expect(at('booked').y).toBeLessThan(at('ordered').y);
  });

  it('are ignored where all are the same', async () => {
    const at = await centres(
      pnmlAt(() => 'x="0" y="0"'),
      'main.pnml',
    );
    expect(at('booked').x).toBeGreaterThan(at('ordered').x);
  });

  it('place the activities of XPDL', async () => {
    let x = 2000;
    const info = () =>
      `<NodeGraphicsInfos><NodeGraphicsInfo><Coordinates XCoordinate="${(x -= 400)}" YCoordinate="9"/></NodeGraphicsInfo></NodeGraphicsInfos>`;
    const at = await centres(
      fileText('leave.xpdl').replace(/<\/Activity>/g, (end) => info() + end),
      'main.xpdl',
    );
    const xs = ['Inform the employee', 'Refuse', 'Grant', 'Decide'].map((name) => at(name).x);
    expect(xs).toEqual(xs.toSorted((a, b) => a - b));
  });
});
