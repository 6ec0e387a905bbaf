// `wfn check` on each public project that teams deploy, fixes included, by the CPU time of its whole process.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_INPUT_LIMITS } from '../../language/net/limits.js';
import { scopesIn, type Diagram } from '../../language/flow/model.js';
import { openFile } from '../../server/check/disk.js';
import { WFN } from '../support/command.js';
import { DEPLOYED, filesIn } from '../support/shared.js';
import { duration, type Row } from './support.js';

const TARGET_MILLISECONDS = 5000;
const REPORT_CPU = `import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.cpuUsage())));`;

function measure(project: string): Row {
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_CPU)}`;
  const { output } = spawnSync(process.execPath, ['--import', preload, WFN, 'check', '.'], {
    cwd: join(DEPLOYED, project),
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
    maxBuffer: Infinity,
  });
  const { user, system } = JSON.parse(String(output[3]));
  const milliseconds = (user + system) / 1000;
  const lines = String(output[1]).trimEnd().split('\n');
  return {
    work: `check of the project ${project}`,
    measured: `${duration(milliseconds)} of CPU, ${lines.length} lines; ${lines.at(-1)}`,
    target: duration(TARGET_MILLISECONDS),
    met: milliseconds <= TARGET_MILLISECONDS,
  };
}

/** A condition counts as read unless the import says that it is a free choice, or the file is refused for it. */
async function conditionsRead(): Promise<Row> {
  let [all, free] = [0, 0];
  for (const path of filesIn(DEPLOYED, /\.(bpmn2?|bpmn20\.xml)$/)) {
    const { source } = await openFile(path, { limits: DEFAULT_INPUT_LIMITS });
    const own = ((source.diagrams ?? []) as readonly Diagram[]).filter(({ imported }) => !imported);
    const flows = own.flatMap(({ pools }) => pools.flatMap(scopesIn)).flatMap((scope) => scope.flows);
    const unread = source.problems.filter(
      ({ code, message }) => code === 'limit-exceeded' || message.includes('is read as a free choice'),
    );
    for (const { condition } of flows) {
      if (!condition) continue;
      all++;
      if (unread.some(({ span }) => span.start === condition.span.start)) free++;
    }
  }
  const share = (100 * (all - free)) / all;
  return {
    work: 'conditions of the deployed projects that are read',
    measured: `${share.toFixed(1)}% (${all - free} of ${all})`,
    target: '90%',
    met: share >= 90,
  };
}

export default async function bench(): Promise<Row[]> {
  const entries = existsSync(DEPLOYED) ? readdirSync(DEPLOYED, { withFileTypes: true }) : [];
  const rows = entries.filter((entry) => entry.isDirectory()).map(({ name }) => measure(name));
  return rows.length > 0 ? [...rows, await conditionsRead()] : [];
}
