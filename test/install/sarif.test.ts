// Microsoft's validator, with the rules of GitHub's code scanning. It weighs 100 MB, so it is no dependency.
import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wfn } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';

/** Turns off the one rule that would use the network, which the warning WRN999 then notes. */
const OFFLINE = `<?xml version="1.0" encoding="utf-8"?>
<Properties>
  <Properties Key="SARIF2006.UrisShouldBeReachable.Options">
    <Property Key="RuleEnabled" Value="Disabled" Type="Driver.RuleEnabledState" />
  </Properties>
</Properties>`;

test.runIf(process.arch === 'x64')('the SARIF Multitool has no error and no warning about a log', () => {
  const cwd = temporaryFolder({ 'package.json': '{ "private": true }', 'offline.xml': OFFLINE });
  const flags = ['--no-audit', '--no-fund', '--ignore-scripts', '--loglevel=error'];
  execFileSync('npm', ['install', ...flags, '@microsoft/sarif-multitool@5.7.0'], { cwd });
  const multitool = createRequire(join(cwd, 'package.json'))('@microsoft/sarif-multitool');
  chmodSync(multitool, 0o755);
  const complaintsAbout = (log: string) => {
    writeFileSync(join(cwd, 'wfn.sarif'), log);
    const call = ['validate', 'wfn.sarif', '--config', 'offline.xml', '--rule-kind', 'Sarif;Gh'];
    const output = execFileSync(multitool, call, { cwd, encoding: 'utf8' });
    expect(output).toContain('1 files scanned');
    return output.split('\n').filter((line) => /(error|warning) (?!WRN999)[A-Z]+\d+/.test(line));
  };
  const { stdout } = wfn(['check', 'examples', 'test/cases', 'test/faults/imports', 'gone.wfn', '--format', 'sarif']);
  expect(complaintsAbout(stdout)).toEqual([]);
  expect(complaintsAbout(stdout.replaceAll('"fullDescription"', '"properties"')).join()).toContain('GH2012');
});
