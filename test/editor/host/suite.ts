import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually.js';

const fileNamed = (name: string) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);
const open = (name: string) => vscode.window.showTextDocument(fileNamed(name)).then(({ document }) => document);
const write = (name: string, text: string) => vscode.workspace.fs.writeFile(fileNamed(name), Buffer.from(text));
const execute = vscode.commands.executeCommand;

/** Waits until the document has exactly these codes. */
function findings(document: vscode.TextDocument, ...codes: string[]) {
  return eventually(() => {
    const diagnostics = vscode.languages.getDiagnostics(document.uri);
    assert.deepEqual(
      diagnostics.map(({ code }) => (typeof code === 'object' ? code.value : code)),
      codes,
    );
    return diagnostics;
  });
}

function lenses(document: vscode.TextDocument, first: RegExp) {
  return eventually(async () => {
    const found = await execute<vscode.CodeLens[]>('vscode.executeCodeLensProvider', document.uri);
    assert.match(found[0].command!.title, first);
    return found.map(({ command }) => command!);
  });
}

async function withSetting(name: string, value: unknown, work: () => Promise<unknown>) {
  const set = (to: unknown) =>
    vscode.workspace.getConfiguration('wfn').update(name, to, vscode.ConfigurationTarget.Global);
  await set(value);
  await work().finally(() => set(undefined));
}

describe('in the extension host', () => {
  afterEach(async () => {
    if (vscode.window.activeTextEditor?.document.isDirty) await execute('workbench.action.revertAndCloseActiveEditor');
    await execute('workbench.action.closeAllEditors');
  });

  it('a conflict has its range, code, related locations and a fix that mends it', async () => {
    const document = await open('modify-plan-wrong-role.wfn');
    assert.equal(document.languageId, 'wfn');
    const [{ range, severity, relatedInformation }] = await findings(document, 'resource-conflict');
    assert.deepEqual(
      [range.start.line + 1, document.getText(range), severity],
      [53, 'Member', vscode.DiagnosticSeverity.Error],
    );
    assert.match(document.lineAt(relatedInformation![0].location.range.start).text, /out p7: Recorder/);

    const actions = await execute<vscode.CodeAction[]>(
      'vscode.executeCodeActionProvider',
      document.uri,
      range,
      undefined,
      10,
    );
    await vscode.workspace.applyEdit(actions.find(({ isPreferred }) => isPreferred)!.edit!);
    await findings(document);
    await lenses(document, /^sound/);
  });

  it('every command of the manifest is there, and the lenses name only such', async () => {
    const named = await lenses(await open('choice-into-join.wfn'), /^unsound/);
    const registered = await vscode.commands.getCommands();
    const declared = vscode.extensions.getExtension('wfn.wfn')!.packageJSON.contributes.commands;
    assert.ok(named.some(({ command }) => command === 'wfn.showRun'));
    for (const { command } of [...declared, ...named]) assert.ok(registered.includes(command), command);
  });

  it('an XML file with an upper-case ending is checked, and keeps its language and its formatter', async () => {
    await vscode.workspace.fs.copy(fileNamed('order.pnml'), fileNamed('订 单.PNML'));
    const document = await open('订 单.PNML');
    await findings(document, 'deadlock');
    assert.notEqual(document.languageId, 'wfn');
    assert.equal(
      await execute('vscode.executeFormatDocumentProvider', document.uri, { tabSize: 2, insertSpaces: true }),
      undefined,
    );
  });

  it('an XML file that declares GBK is opened and converted in that encoding', async () => {
    const xml = Buffer.from(await vscode.workspace.fs.readFile(fileNamed('order.pnml'))).toString();
    const declared = xml.replace('UTF-8', 'GBK').replace('Book the payment', '记账');
    await vscode.workspace.fs.writeFile(
      fileNamed('gbk.pnml'),
      await vscode.workspace.encode(declared, { encoding: 'gbk' }),
    );
    await execute('wfn.convertToWfn', fileNamed('gbk.pnml'));
    assert.match((await open('gbk.wfn')).getText(), /记账/);
    const { uri } = await open('gbk.pnml');
    await eventually(() => assert.match(vscode.languages.getDiagnostics(uri)[0].message, /记账/));
  });

  it('a change on disk to an imported file re-checks its user', async () => {
    const document = await open('shop.wfn');
    await lenses(document, /^sound/);
    // The watcher starts some time after the server, so the file is written until a change is seen. The client passes
    // changes on only after 250 ms without another, so each write is followed by a longer pause.
    await eventually(async () => {
      await write('billing.wfn', 'process Billing { start due  end paid  task Invoice { in due: 2  out paid } }');
      await new Promise((resolve) => setTimeout(resolve, 2000));
      assert.equal(vscode.languages.getDiagnostics(document.uri).length, 1);
    });
    await findings(document, 'unsound-subprocess');
  });

  it('each report opens as a read-only document', async () => {
    const document = await open('software-test.wfn');
    await lenses(document, /^sound/);
    const reports = {
      showMatrix: /P1\s+-1/,
      showReduction: /\bR\d+\b/,
      showStates: /10 states/,
      showCspm: /^assert /m,
      checkCsp: /\bDF\b/,
    };
    for (const [command, expected] of Object.entries(reports)) {
      await execute(`wfn.${command}`, document.uri);
      await eventually(() => {
        const shown = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.scheme === 'wfn-report');
        assert.match(`${command}: ${shown.map(({ document }) => document.getText()).join('')}`, expected);
      });
    }
  });

  it('a setting changes the severity of a warning, or turns it off', async () => {
    await write('idle.wfn', 'role Idle\nprocess P { start i  end o  task T { in i  out o } }\n');
    const document = await open('idle.wfn');
    const severities = (...expected: vscode.DiagnosticSeverity[]) =>
      eventually(() =>
        assert.deepEqual(
          vscode.languages.getDiagnostics(document.uri).map(({ severity }) => severity),
          expected,
        ),
      );
    await severities(vscode.DiagnosticSeverity.Warning);
    await withSetting('severity', { 'unused-declaration': 'error' }, () => severities(vscode.DiagnosticSeverity.Error));
    await withSetting('severity', { 'unused-declaration': 'off' }, () => severities());
  });

  it('a setting lowers a limit', async () => {
    const document = await open('claim.wfn');
    await lenses(document, /^sound/);
    await withSetting('limits.fileSize', 0.0001, () => findings(document, 'limit-exceeded'));
    await findings(document);
  });

  it('checks go on after a restart of the server', async () => {
    const document = await open('claim.wfn');
    await execute('wfn.restartServer');
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, new vscode.Position(0, 0), 'role Clerk\n');
    await vscode.workspace.applyEdit(edit);
    await eventually(() => assert.match(vscode.languages.getDiagnostics(document.uri)[0].message, /Clerk/));
  });
});
