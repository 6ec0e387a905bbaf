import type * as vscode from 'vscode';
import { stepsById } from '../../language/flow/workflow/model.js';
import type { Outline, OutlineElement } from '../../language/formats/bpmn/outline.js';
import type { Span } from '../../language/formats/source.js';
import type { Anchor } from '../../language/net/anchor.js';
import { ARC_KINDS, type Model, type Net, type UnfinishedNet } from '../../language/net/net.js';
import type { Server } from '../server.js';

export interface LocatedAnchor {
  readonly process: string;
  readonly anchor: Anchor;
  readonly range: vscode.Range;
}

/** In a larger net the cursor finds nodes only, which spares the server most of the look-ups. */
const MAX_TRANSITIONS_WITH_ARCS = 1000;

/** Where the parts of a file's processes are written. */
export async function locateAnchors(server: Server, uri: vscode.Uri, model: Model): Promise<LocatedAnchor[]> {
  const own = model.nets.filter(
    ({ imported, invalid, workflow, faults }: UnfinishedNet) => !imported && (!invalid || workflow || faults),
  );
  const located = own.map(async (net) => {
    const anchors = anchorsOf(net);
    const ranges = await server.locate(uri, net.id, anchors);
    return ranges.map((range, index) => ({ process: net.id, anchor: anchors[index], range }));
  });
  return (await Promise.all(located)).flat();
}

/** Owners come before their parts, because a part that has no text of its own is located at its owner. */
function anchorsOf(net: Net): Anchor[] {
  const { places, transitions, workflow } = net;
  const steps = [...stepsById(net).keys()].map((transition): Anchor => ({ kind: 'transition', transition }));
  if (workflow) return [{ kind: 'process' }, ...steps];
  const arcs = transitions.length > MAX_TRANSITIONS_WITH_ARCS ? [] : transitions;
  return [
    { kind: 'process' },
    ...transitions.map(({ name }): Anchor => ({ kind: 'transition', transition: name })),
    ...places.map(({ name }): Anchor => ({ kind: 'place', place: name })),
    ...arcs.flatMap((transition) =>
      ARC_KINDS.flatMap((arc) =>
        transition[arc].map(({ place }): Anchor => ({ kind: 'arc', transition: transition.name, arc, place })),
      ),
    ),
  ];
}

/** The last anchor that begins before the cursor. At the start of a line, the first on that line. */
export function anchorAtCursor(
  locations: readonly LocatedAnchor[],
  cursor: vscode.Position,
): LocatedAnchor | undefined {
  let before: LocatedAnchor | undefined;
  let ahead: LocatedAnchor | undefined;
  for (const location of locations) {
    const { start } = location.range;
    if (start.isBeforeOrEqual(cursor)) {
      if (!before || start.isAfter(before.range.start)) before = location;
    } else if (start.line === cursor.line && (!ahead || start.isBefore(ahead.range.start))) ahead = location;
  }
  if (before?.range.end.line === cursor.line) return before;
  if (ahead || before?.anchor.kind !== 'arc') return ahead ?? before;
  return { ...before, anchor: { kind: 'transition', transition: before.anchor.transition } };
}

/** The innermost element, or the one whose shape the cursor is in. The indentation before a tag counts as the tag's. */
export function elementAtCursor({ xml, elements }: Outline, cursor: number): OutlineElement | undefined {
  const indentation = /[ \t]*/y;
  indentation.lastIndex = cursor;
  const offset = cursor + (indentation.exec(xml)?.[0].length ?? 0);
  const holds = (span: Span | undefined): boolean => span !== undefined && span.start <= offset && offset <= span.end;
  return elements.findLast((element) => holds(element) || holds(element.shape));
}
