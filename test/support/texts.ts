import { readFileSync } from 'node:fs';

export const caseText = (name: string) => readFileSync(`test/cases/${name}.wfn`, 'utf8');

/** A sound process that no rule reduces and no search finishes: its branches all watch each other and share counters. */
export function endlessCheck(name = 'Hard'): string {
  const branches = Array.from({ length: 40 }, (_, index) => index);
  const list = (prefix: string) => branches.map((index) => `${prefix}${index}`).join(', ');
  const tasks = branches.flatMap((index) => [
    `task Up${index} { in a${index}  unless b${(index + 1) % 40}: 2  out b${index}  writes on${index} }`,
    `task Down${index} { in b${index} when on${index} or not on${(index * 7 + 3) % 40}  unless a${(index + 5) % 40}: 2  out a${index} }`,
  ]);
  const data = branches.map((index) => `data on${index}: bool = false`).join('\n');
  return `process ${name} {\n${data}\nstart i  end o  place ${list('a')}, ${list('b')}
task Split { in i  out ${list('a')} }\n${tasks.join('\n')}\ntask Join { in ${list('b')}  out o }\n}\n`;
}
