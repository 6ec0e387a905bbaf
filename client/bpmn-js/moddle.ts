import type { Point, Size } from '../../server/picture/picture.js';

/** What the preview uses of bpmn-moddle's elements, of whatever type. */
export interface ModdleElement {
  readonly $type: string;
  readonly $parent?: ModdleElement;
  $instanceOf(type: string): boolean;
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  id?: string;
  readonly name?: string;
  readonly text?: string;
  readonly rootElements?: ModdleElement[];
  readonly participants?: ModdleElement[];
  readonly processRef?: ModdleElement;
  readonly messageFlows?: ModdleElement[];
  readonly flowElements?: ModdleElement[];
  readonly laneSets?: ModdleElement[];
  readonly childLaneSet?: ModdleElement;
  readonly lanes?: ModdleElement[];
  readonly flowNodeRef?: ModdleElement[];
  readonly sourceRef?: ModdleElement;
  readonly targetRef?: ModdleElement;
  readonly attachedToRef?: ModdleElement;
  readonly conditionExpression?: { readonly body?: string };
  diagrams?: ModdleElement[];
  readonly plane?: ModdleElement;
  readonly planeElement?: ModdleElement[];
  readonly bpmnElement?: ModdleElement;
  readonly label?: ModdleElement;
  readonly bounds?: Point & Size;
  readonly waypoint?: Point[];
}

export const is = (element: ModdleElement | undefined, type: string): boolean =>
  element?.$instanceOf(`bpmn:${type}`) === true;

export interface Moddle {
  create(type: string, properties: object): ModdleElement;
  fromXML(
    xml: string,
  ): Promise<{ rootElement: ModdleElement; elementsById: Record<string, ModdleElement | undefined> }>;
}

/** bpmn-moddle drops an element whose id is not ASCII, though XML allows it. So it reads such ids under other names. */
export async function readDefinitions(moddle: Moddle, xml: string): Promise<ModdleElement> {
  const ids = Array.from(xml.matchAll(/\sid\s*=\s*(["'])(.*?)\1/g), (match) => match[2]);
  const refused = new Set(ids.filter((id) => id !== '' && !/^([a-z][\w.-]*:)?[a-z_][\w.-]*$/i.test(id)));
  const aliases = new Map([...refused].map((id, index) => [id, `_wfn_id_${index}`]));
  const references =
    /(\s(?:id|\w+Ref|bpmnElement|default)\s*=\s*["']|[<:](?:flowNodeRef|incoming|outgoing)>)([^"'<]*)/g;
  const { rootElement, elementsById } = await moddle.fromXML(
    aliases.size === 0
      ? xml
      : xml.replace(references, (_, before: string, id: string) => before + (aliases.get(id) ?? id)),
  );
  for (const [id, alias] of aliases) elementsById[alias]?.set('id', id);
  return rootElement;
}

/** The shapes and edges of all planes. */
export function picturesIn({ diagrams = [] }: ModdleElement): ModdleElement[] {
  return diagrams.flatMap(({ plane }) => plane?.planeElement ?? []);
}
