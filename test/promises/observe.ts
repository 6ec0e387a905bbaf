// What a script can see of a call of the command. The records were made with the same functions.
import { spawnSync } from 'node:child_process';

/** Each field's path and type, such as `files[].verdict: string`. Keys that are the user's names count as one. */
export function fieldsOf(value: unknown, path = ''): string[] {
  const type = Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value;
  const isByName = /\.(writes|initial|takes|gives|marking|values)$/.test(path);
  const inner = Object.entries(type === 'array' || type === 'object' ? value! : {}).flatMap(([key, part]) =>
    fieldsOf(part, type === 'array' ? `${path}[]` : `${path}.${isByName ? '*' : key}`),
  );
  return [...new Set([`${path}: ${type}`, ...inner])].sort();
}

export function observe(command: string, call: string, cwd: string): { status: number | null; fields: string[] } {
  const { status, stdout } = spawnSync(process.execPath, [command, ...call.split(' ')], { cwd, encoding: 'utf8' });
  return { status, fields: /--format (json|sarif)/.test(call) ? fieldsOf(JSON.parse(stdout)) : [] };
}
