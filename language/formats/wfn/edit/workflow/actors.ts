// Edits for a test of actors that names the wrong task, or a task with the wrong role. Each changes who may act.
import { printName } from '../../../../net/notation.js';
import { enclosing, spanOfReference } from '../../../../tree.js';
import { usesIn } from '../../../../uses.js';
import type { TextFix } from '../../../source.js';
import type { Site } from './site.js';

export function actorFixes({ nodes, scope, done }: Site): TextFix[] {
  const work = enclosing(nodes[0], 'Transition');
  const role = work?.by?.$refText;
  if (!work || role === undefined) return [];
  const tests = work.clauses.flatMap((clause) => usesIn(clause)).filter(({ property }) => property === 'of');
  return tests.flatMap(({ reference }) => {
    const named = scope.nodes.get(reference.$refText);
    if (named?.$type !== 'Transition' || named.by?.$refText === role) return [];
    const roles = [
      [named, work],
      [work, named],
    ].flatMap(([{ name, by }, { by: other }]): TextFix | [] => {
      if (!by || !other) return [];
      const [task, text] = [name, other.$refText].map(printName);
      const givesUp = `${task} is then no longer left to ${printName(by.$refText)}`;
      return { title: `Let ${text} perform ${task}`, edits: [{ ...spanOfReference(by), text }], givesUp };
    });
    const peers = done.filter((each) => each !== work && each.by?.$refText === role).slice(0, 2);
    const tasks = peers.map(({ name }): TextFix => {
      const [old, text] = [named.name, name].map(printName);
      const givesUp = `it then no longer matters who performed ${old}`;
      return {
        title: `Change actor(${old}) to actor(${text})`,
        edits: [{ ...spanOfReference(reference), text }],
        givesUp,
      };
    });
    return done.includes(named) ? [...roles, ...tasks] : [...tasks, ...roles];
  });
}
