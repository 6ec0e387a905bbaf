import { printExpr, printName, printWrite } from '../../net/notation.js';
import type { Work } from './model.js';

/** All that is written after the name of a task, a subnet or an event, a clause in each text. */
export function clausesOf(work: Work): string[] {
  return [...headClausesOf(work), ...dataClausesOf(work)];
}

/** Those that stay on the line of its name. */
export function headClausesOf({ calls, by }: Pick<Work, 'calls' | 'by'>): string[] {
  return [
    ...(calls === undefined ? [] : [`calls ${printName(calls)}`]),
    ...(by === undefined ? [] : [`by ${printName(by)}`]),
  ];
}

export function dataClausesOf(work: Work): string[] {
  const list = (keyword: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${keyword} ${items.join(', ')}`] : [];
  return [
    ...(['needs', 'takes', 'gives', 'reads'] as const).flatMap((kind) => list(kind, work[kind].map(printName))),
    ...(work.when ? [`when ${printExpr(work.when)}`] : []),
    ...list('writes', work.writes.map(printWrite)),
    ...(['requires', 'ensures'] as const).flatMap((kind) => work[kind].map((claim) => `${kind} ${printExpr(claim)}`)),
  ];
}
