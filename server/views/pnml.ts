import type { Point } from '../../language/geometry.js';
import { lossesOf } from '../../language/formats/pnml/out/losses.js';
import type { PnmlLayout } from '../../language/formats/pnml/out/net.js';
import { writePnml } from '../../language/formats/pnml/write.js';
import { lookUp } from '../../language/net/collections.js';
import type { Net } from '../../language/net/net.js';
import { sayList } from '../findings/wording.js';
import { layOut } from '../picture/layout.js';
import { arcId } from '../picture/net-diagram.js';
import { convertible } from './convertible.js';
import type { View } from './view.js';

/** WoPeD draws a role above its task, and every node somewhat larger than the picture does. */
const MARGIN = { x: 30, y: 60 };
const STRETCH = 1.3;

export const pnmlView: View = (request) => {
  const { model, status, notes } = convertible(request);
  const { extensions = true } = request;
  const { text, keeps } = writePnml(model, layoutOf, extensions);
  return {
    output: [text],
    status,
    notes: [...notes, ...(keeps ? keptNote(model.nets, extensions) : []), ...(extensions ? toolNotes(model.nets) : [])],
  };
};

function layoutOf(net: Net): PnmlLayout {
  const { nodes, edges } = layOut(net);
  const placed = ({ x, y }: Point): Point => ({ x: MARGIN.x + x * STRETCH, y: MARGIN.y + y * STRETCH });
  const centres = new Map(nodes.map((node) => [node.id, placed(node)]));
  const routes = new Map(edges.map(({ id, points }) => [id, points]));
  return {
    centreOf: (node) => lookUp(centres, node),
    bendsOf(transition, arc, place) {
      const points = routes.get(arcId({ transition, arc, place })) ?? [];
      const isBend = ({ y }: Point, index: number): boolean => points[index].y !== y || points[index + 2].y !== y;
      return points.slice(1, -1).filter(isBend).map(placed);
    },
  };
}

function keptNote(nets: readonly Net[], extensions: boolean): string[] {
  const losses = lossesOf(nets, extensions);
  const pnml = extensions ? 'PNML' : 'PNML without extensions';
  const kept = 'The processes are also kept whole in a tool-specific element, which wfn reads back.';
  if (losses.length === 0) return [`${pnml} cannot hold every name, label and declaration. ${kept}`];
  return [
    `${pnml} cannot hold ${sayList(losses, 'or')}, so other tools see a net that may behave differently. ${kept}`,
  ];
}

function toolNotes(nets: readonly Net[]): string[] {
  const transitions = nets.flatMap((net) => net.transitions);
  const notes = [
    nets.some(({ data }) => data.some(({ type }) => type)) &&
      "Data and conditions are written as the variables and guards of ProM's data Petri nets, which WoPeD ignores.",
    transitions.some(({ unless, clears }) => unless.length + clears.length > 0) &&
      'Inhibitor and reset arcs are written as ProM writes them. WoPeD takes them for ordinary arcs.',
    nets.some(({ places }) => places.some(({ capacity }) => capacity !== undefined)) &&
      'WoPeD and ProM ignore the capacities of places.',
  ];
  return notes.filter((note) => note !== false);
}
