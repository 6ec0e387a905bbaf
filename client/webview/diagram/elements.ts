import type { Outline, OutlineElement } from '../../../language/formats/bpmn/outline.js';
import { cached } from '../../../language/net/collections.js';
import type { Plane } from '../../../server/picture/diagram/plane.js';

const indexes = new WeakMap<Outline, ReadonlyMap<string | undefined, OutlineElement>>();

export function elementOf(outline: Outline, id: string | undefined): OutlineElement | undefined {
  return cached(indexes, outline, () => new Map(outline.elements.toReversed().map((each) => [each.id, each]))).get(id);
}

/** An element, and those that it lies in, from the inside out. */
export function ancestorsOf(outline: Outline, id: string | undefined): string[] {
  const ids = new Set<string>();
  // Ids that are not unique can make a circle.
  for (let at = id; at !== undefined && !ids.has(at); at = elementOf(outline, at)?.parent) ids.add(at);
  return [...ids];
}

/** What stands for an element on a plane: itself, or the collapsed subprocess that it lies in. */
export function standInsOn(plane: Plane, outline: Outline): (id: string | undefined) => string | undefined {
  const drawn = new Set(plane.elements.map(({ id }) => id));
  return (id) => ancestorsOf(outline, id).find((each) => drawn.has(each));
}

export function planeWith(planes: readonly Plane[], id: string | undefined): Plane | undefined {
  return planes.find(({ elements }) => elements.some((element) => element.id === id));
}

/** The plane with most of the elements at the top level of a process. */
export function planeOfProcess(planes: readonly Plane[], outline: Outline, process: string): Plane | undefined {
  const share = ({ elements }: Plane): number =>
    elements.filter(({ id }) => elementOf(outline, id)?.process === process && ancestorsOf(outline, id).length === 2)
      .length;
  return planes.filter((plane) => share(plane) > 0).sort((a, b) => share(b) - share(a))[0];
}

/** `Pool / Lane`, as far as the element has them. */
export function partyOf(outline: Outline, id: string | undefined): string | undefined {
  const { pool, lane } = elementOf(outline, id) ?? {};
  return [...new Set([pool, lane])].filter(Boolean).join(' / ') || undefined;
}
