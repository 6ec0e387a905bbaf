import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { callsOf, resolveCalls } from '../../language/net/calls.js';
import { DEFAULT_INPUT_LIMITS } from '../../language/net/limits.js';
import { Analyser } from '../../server/analysis/analyser.js';
import { Budget } from '../../server/analysis/budget.js';
import { openFile } from '../../server/check/disk.js';
import { notAWorkflowNet } from '../../server/findings/errors/not-a-workflow-net.js';
import { parseScript } from '../server/analysis/csp/parse.js';
import { assertWellTyped } from '../server/analysis/csp/types.js';
import { CORPUS, corpusFiles, hasCorpus } from '../support/shared.js';
import { viewed } from '../support/views.js';

const modelOf = async (path: string) => (await openFile(path, { limits: DEFAULT_INPUT_LIMITS })).source.model;

async function printed(view, model, process: string, format) {
  return (await viewed(view, model, { process, format, budget: new Budget({ seconds: 200, megabytes: 1024 }) })).text;
}

const holdsOf = async (model, process: string) =>
  JSON.parse(await printed('csp', model, process, 'json')).assertions.map(({ holds }) => holds);

describe.skipIf(!hasCorpus)('CSP of XPDL', () => {
  test("FillOrder has the paper's activities, performers and data, and its three assertions hold", async () => {
    const model = await modelOf(join(CORPUS, 'xpdl/wfmc/wfmc-xpdl-1.0-sample.xpdl'));
    const { id } = model.nets.find(({ name }) => name === 'FillOrder')!;
    const script = await printed('cspm', model, id, 'text');
    for (const part of [
      'Shipper.work.Ship_Order',
      'DBConnection.work.Billing',
      'DBConnection.work.Cancel_Order',
      'DBConnection.work.Create_Invoice',
      'DBConnection.work.Get_Credit_Info',
      'DBConnection.work.Create_Receipt',
      'init.Raise_Alarm',
      'init.Charge_Credit_Card',
      'init.email_Receipt_or_Invoice',
      'in_orderNumber',
      'out_docURI',
      'out_creditInfo',
      'orderType == PO',
      'orderType == Credit',
    ]) {
      expect(script).toContain(part);
    }
    expect(await holdsOf(model, id)).toEqual([true, true, true]);
  });

  const files = corpusFiles('xpdl', /\.(xpdl|xml)$/);
  test.each(files)('%s prints well typed, is decided, and agrees with the net checker', async (file) => {
    const model = await modelOf(join(CORPUS, file));
    for (const net of resolveCalls(model).nets) {
      if (net.imported || net.invalid || notAWorkflowNet(net).length > 0) continue;
      assertWellTyped(parseScript(await printed('cspm', model, net.id, 'text')));
      const holds = await holdsOf(model, net.id);
      expect(holds).not.toContain(null);
      const outcome = new Analyser().decide(net, new Budget());
      if (outcome.kind === 'sound' && callsOf(net).length === 0) expect(holds).toEqual([true, true, true]);
      if (outcome.kind === 'fault' && outcome.fault.kind === 'deadlock') expect(holds[0]).toBe(false);
    }
  });
});
