import { distinctBy } from '../../../language/net/collections.js';
import { graphOf, type PlaceNode } from '../../../language/net/graph.js';
import type { Net, Sync } from '../../../language/net/net.js';
import { syncOf } from '../../../language/net/synchronizer.js';
import { anchorsOf, placesIn, transitionsIn } from '../cause.js';
import type { Finding, Fix } from '../finding.js';
import { sayCount, sayPlace } from '../wording.js';
import { FiredTransitions } from './fired-transitions.js';

/** Other numbers for the synchronizers that a finding is about, likeliest first. None has been tried. */
export function logicCandidates(net: Net, finding: Finding): Fix[] {
  const graph = graphOf(net);
  const anchors = anchorsOf(finding);
  const beside = transitionsIn(anchors).flatMap((name) => graph.transition(name).in.map(({ place }) => place));
  const nodes = [...new Set([...placesIn(anchors), ...beside])].map((name) => graph.place(name));
  const [first] = nodes;
  if (!first) return [];
  // How many more came to the first place than it waits for. It can wait for more, or a choice can let fewer run.
  const surplus = finding.run
    ? new FiredTransitions(net, finding.run).done(first, 'givers').length - syncOf(first.place).waitsFor
    : 0;
  const tries: [PlaceNode, keyof Sync, number][] = [[first, 'waitsFor', syncOf(first.place).waitsFor + surplus]];
  for (const node of nodes.slice(1)) tries.push([node, 'lets', syncOf(node.place).lets - surplus]);
  for (const node of nodes) {
    const { waitsFor, lets } = syncOf(node.place);
    for (const count of [node.takers.length, lets - 1, lets + 1, 1]) tries.push([node, 'lets', count]);
    for (const count of [node.givers.length, waitsFor - 1, waitsFor + 1, 1]) tries.push([node, 'waitsFor', count]);
  }
  const fixes = tries.flatMap(([node, number, count]) => withNumber(node, number, count));
  return distinctBy(fixes, ({ edits }) => JSON.stringify(edits));
}

function withNumber({ place, givers, takers }: PlaceNode, number: keyof Sync, count: number): Fix[] {
  const most = (number === 'lets' ? takers : givers).length;
  if (place.kind !== 'place' || count < 1 || count > most || count === syncOf(place)[number]) return [];
  const sync = { ...syncOf(place), [number]: count };
  const does = number === 'lets' ? `let ${sayCount(count, 'task')} run` : `wait for ${sayCount(count, 'task')}`;
  const title = `Make ${sayPlace(place)} ${does}: sync(${sync.waitsFor}, ${sync.lets})`;
  return [{ title, edits: [{ kind: 'set-sync', place: place.name, sync }] }];
}
