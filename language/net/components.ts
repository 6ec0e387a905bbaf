/** The strongly connected components that can be reached from the roots, each after all that it leads to (Tarjan). */
export function componentsOf<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): T[][] {
  const components: T[][] = [];
  const open: T[] = [];
  /** Where a node stands in `open`, and Infinity once its component is complete. */
  const positions = new Map<T, number>();
  const enter = (node: T): { pending: T[]; position: number; lowest: number } => {
    const position = open.push(node) - 1;
    positions.set(node, position);
    return { pending: [...next(node)], position, lowest: position };
  };
  for (const root of roots) {
    const path = positions.has(root) ? [] : [enter(root)];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const successor = top.pending.pop();
      if (successor !== undefined) {
        const position = positions.get(successor);
        if (position === undefined) path.push(enter(successor));
        else top.lowest = Math.min(top.lowest, position);
        continue;
      }
      path.pop();
      if (top.lowest < top.position) path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, top.lowest);
      else {
        const component = open.splice(top.position);
        for (const node of component) positions.set(node, Infinity);
        components.push(component);
      }
    }
  }
  return components;
}

/** For each node on a cycle that can be reached from the roots, one node that stands for all those on cycles with it. */
export function cyclesAmong<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): Map<T, T> {
  const isCycle = (component: T[]): boolean => component.length > 1 || next(component[0]).includes(component[0]);
  const cycles = componentsOf(roots, next).filter(isCycle);
  return new Map(cycles.flatMap((cycle) => cycle.map((node) => [node, cycle[0]])));
}
