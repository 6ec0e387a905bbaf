import { lookUp } from '../../../net/collections.js';
import type { Bounds } from '../../../geometry.js';
import { tag, type Tag } from '../../xml/write.js';
import type { ExportedDiagram } from './diagram.js';
import type { Ids } from './ids.js';
import { layOut } from './layout.js';

/** The ids of what stands around the shapes. */
export interface Frame {
  readonly collaboration: string;
  readonly participant: string;
  /** None where no work has a role. */
  readonly lanes: readonly string[];
}

/** The layout of one process, in BPMN's diagram interchange. */
export function interchangeOf(diagram: ExportedDiagram, name: string, frame: Frame, ids: Ids): Tag {
  const { pool, lanes, shapes, flows } = layOut(diagram);
  const boundsTag = (bounds: Bounds): Tag => tag('dc:Bounds', { ...bounds });
  const labelTag = (label?: Bounds): Tag | undefined => label && tag('bpmndi:BPMNLabel', {}, [boundsTag(label)]);
  const of = (id: string): Tag['attributes'] => ({ id: ids.claim(`${id}_di`), bpmnElement: id });
  const strip = (id: string, bounds: Bounds): Tag =>
    tag('bpmndi:BPMNShape', { ...of(id), isHorizontal: 'true' }, [boundsTag(bounds)]);
  return tag('bpmndi:BPMNDiagram', { id: ids.claim('diagram'), name }, [
    tag('bpmndi:BPMNPlane', of(frame.collaboration), [
      strip(frame.participant, pool),
      ...frame.lanes.map((id, index) => strip(id, lanes[index])),
      ...diagram.shapes.map((shape) => {
        const { bounds, label } = lookUp(shapes, shape);
        const looks = {
          isExpanded: shape.kind === 'subprocess' ? 'true' : undefined,
          isMarkerVisible: shape.tag === 'exclusiveGateway' ? 'true' : undefined,
        };
        return tag('bpmndi:BPMNShape', { ...of(shape.id), ...looks }, [boundsTag(bounds), labelTag(label)]);
      }),
      ...[...flows].map(([{ id }, { waypoints, label }]) =>
        tag('bpmndi:BPMNEdge', of(id), [...waypoints.map(({ x, y }) => tag('di:waypoint', { x, y })), labelTag(label)]),
      ),
    ]),
  ]);
}
