// Changes to a file's model, not to its text, after which bpmn-js draws all of it legibly.
import { is, picturesIn, type Moddle, type ModdleElement } from './moddle.js';

const FILLS = ['color:background-color', 'bioc:fill'];
const STROKES = ['color:border-color', 'bioc:stroke'];
const LABEL = { width: 90, height: 20, characterWidth: 6 };

/** Colours that were chosen for white paper cannot be read on every theme, so only the fills are kept, as tints. */
export function takeColours(definitions: ModdleElement): Map<ModdleElement, string> {
  const colours = new Map<ModdleElement, string>();
  for (const di of picturesIn(definitions)) {
    const fill = FILLS.map((name) => String(di.get(name))).find((value) => /^#[\da-f]{6}$/i.test(value));
    const isGrey = /^#(..)\1\1$/.test(fill ?? '');
    if (fill && !isGrey) colours.set(di, fill);
    for (const name of [...FILLS, ...STROKES]) di.set(name, undefined);
    di.label?.set('color:color', undefined);
  }
  return colours;
}

/** Some modellers write labels that are narrower than a word, which bpmn-js would break letter by letter. */
export function widenLabels(definitions: ModdleElement): void {
  for (const { label, bpmnElement } of picturesIn(definitions)) {
    const bounds = label?.bounds;
    const isTooLong = (word: string): boolean => word.length * LABEL.characterWidth > (bounds?.width ?? 0);
    if (bounds && bounds.width < LABEL.width && bpmnElement?.name?.split(/\s/).some(isTooLong))
      Object.assign(bounds, {
        x: bounds.x + (bounds.width - LABEL.width) / 2,
        y: bounds.y + Math.max(0, bounds.height - LABEL.height) / 2,
        width: LABEL.width,
        height: LABEL.height,
      });
  }
}

/** In a collaboration bpmn-js draws only the processes of participants. What lies outside all pools gets one without a shape. */
export function addInvisiblePools(moddle: Moddle, { diagrams = [] }: ModdleElement): void {
  for (const { bpmnElement: root, planeElement = [] } of diagrams.flatMap(({ plane }) => plane ?? [])) {
    if (!root || !is(root, 'Collaboration')) continue;
    const { participants = [] } = root;
    const owners = new Set(planeElement.map(({ bpmnElement }) => bpmnElement?.$parent));
    for (const { processRef } of participants) owners.delete(processRef);
    const outside = [...owners].filter((owner) => is(owner, 'Process'));
    const added = outside.map((processRef) => moddle.create('bpmn:Participant', { processRef }));
    root.set('participants', [...participants, ...added]);
  }
}
