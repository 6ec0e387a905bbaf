import { cached, Lists } from '../../net/collections.js';
import type { FlowNode, Variable } from '../model.js';
import type { Structure } from '../structure.js';

/** By the first name of each path that they assign, the nodes' places in `Structure.nodes`. */
const indexes = new WeakMap<Structure, Lists<string, number>>();

const firstName = (path: string): string => path.split('.', 1)[0];

/** The nodes, in their order, whose assignments may bear on a variable. No variable needs a walk through all nodes. */
export function mayAssign({ name, dependsOn = [name] }: Variable, structure: Structure): FlowNode[] {
  const index = cached(indexes, structure, () => {
    const places = new Lists<string, number>();
    structure.nodes.forEach(({ assignments = [] }, at) => {
      for (const assignment of assignments) places.add(firstName(assignment.name), at);
    });
    return places;
  });
  const places = new Set(dependsOn.flatMap((path) => index.of(firstName(path))));
  return [...places].sort((a, b) => a - b).map((at) => structure.nodes[at]);
}
