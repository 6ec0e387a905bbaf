// Words and anchors for the numbered nodes of a net that is no workflow net.
import type { Anchor } from '../../../language/net/anchor.js';
import type { Digraph } from '../../../language/net/digraph.js';
import type { Finding, Related } from '../finding.js';
import { sayPlace, sayTransition, sentence } from '../wording.js';

export function error(message: string, anchor: Anchor, related: Related[] = []): Finding {
  return { code: 'not-a-workflow-net', message: sentence(message), anchor, related };
}

export function sayNode(graph: Digraph, node: number): string {
  const place = graph.place(node);
  return place ? sayPlace(place) : sayTransition(graph.transition(node));
}

export function anchorOf(graph: Digraph, node: number): Anchor {
  const place = graph.place(node);
  return place ? { kind: 'place', place: place.name } : { kind: 'transition', transition: graph.transition(node).name };
}

export function arcBetween(graph: Digraph, from: number, to: number): Anchor {
  const [place, transition, arc] = graph.place(from) ? [from, to, 'in' as const] : [to, from, 'out' as const];
  return { kind: 'arc', arc, transition: graph.transition(transition).name, place: graph.net.places[place].name };
}
