import { BpmnModdle, type ModdleElement, type Property } from 'bpmn-moddle';
import { duplicateId } from '../../flow/reading/remarks.js';
import { capitalised } from '../../net/words.js';
import type { Problem } from '../source.js';
import { localName, type XmlElement } from '../xml/element.js';
import { quoted } from '../../net/notation.js';

/** An element of bpmn-moddle's tree, with the properties that are read here. References are resolved. */
export interface Element {
  readonly $type: string;
  $instanceOf(type: string): boolean;
  readonly rootElements?: readonly Element[];
  readonly participants?: readonly Element[];
  readonly messageFlows?: readonly Element[];
  readonly flowElements?: readonly Element[];
  readonly laneSets?: readonly Element[];
  readonly lanes?: readonly Element[];
  readonly flowNodeRef?: readonly Element[];
  readonly eventDefinitions?: readonly Element[];
  readonly eventDefinitionRef?: readonly Element[];
  readonly dataInputAssociations?: readonly Element[];
  readonly dataOutputAssociations?: readonly Element[];
  readonly dataInputs?: readonly Element[];
  readonly properties?: readonly Element[];
  readonly resources?: readonly Element[];
  readonly sourceRef?: Element | readonly Element[];
  readonly targetRef?: Element;
  readonly processRef?: Element;
  readonly childLaneSet?: Element;
  readonly attachedToRef?: Element;
  readonly default?: Element;
  readonly conditionExpression?: Element;
  readonly loopCharacteristics?: Element;
  readonly loopCondition?: Element;
  readonly ioSpecification?: Element;
  readonly dataObjectRef?: Element;
  readonly dataStoreRef?: Element;
  readonly itemSubjectRef?: Element;
  readonly resourceRef?: Element;
  readonly errorRef?: Element;
  readonly escalationRef?: Element;
  readonly signalRef?: Element;
  readonly messageRef?: Element;
  readonly target?: Element;
  readonly timeCycle?: Element;
  readonly participantMultiplicity?: Element;
  readonly maximum?: number;
  readonly loopMaximum?: number;
  readonly startQuantity?: number;
  readonly completionQuantity?: number;
  readonly cancelActivity?: boolean;
  readonly isInterrupting?: boolean;
  readonly isForCompensation?: boolean;
  readonly isCollection?: boolean;
  readonly triggeredByEvent?: boolean;
  readonly instantiate?: boolean;
  readonly testBefore?: boolean;
}

export interface Document {
  readonly definitions: Element;
  readonly problems: Problem[];
  xmlOf(element: Element): XmlElement;
}

/** Layout, vendors' additions, prose, and what the flows say once more. */
const SKIPPED = new Set(['extensionElements', 'documentation', 'incoming', 'outgoing', 'relationship', 'text']);
/** What no flow and no event refers to. Tools repeat the ids of these, and engines that check no schema accept that. */
const INCIDENTAL =
  /^(?:itemDefinition|property|data[A-Z]\w*|\w+EventDefinition|\w+Expression|inputSet|outputSet|ioSpecification|textAnnotation|association)$/;
const FLAG = /^(?:is[A-Z]|cancelActivity$|triggeredByEvent$|instantiate$|testBefore$)/;
const COUNT = /(?:Quantity|aximum)$/;
const FLAG_VALUE = /^\s*(?:true|1)\s*$/i;

/** Building its types costs more than reading a file, so all files share them. */
const moddle = new BpmnModdle();
const TYPE_NAMES = new Set(moddle.getPackage('bpmn').types.map(({ name }) => name));

export const is = (element: Element, type: string): boolean => element.$instanceOf(`bpmn:${type}`);

/**
 * Builds bpmn-moddle's tree from the XML elements, by its schema. Its own reader is asynchronous, keeps no positions
 * and refuses some ids (`1`, `审批`). Names and texts are read from the XML elements.
 */
export function readDocument(root: XmlElement, checksSchema: boolean): Document {
  const isKept = (element: XmlElement): boolean => element.namespace === root.namespace && !SKIPPED.has(element.name);
  const elements = [root];
  for (const element of elements) for (const child of element.children) if (isKept(child)) elements.push(child);
  const problems: Problem[] = [];
  const byId = indexIds(elements, checksSchema, problems);
  const built = new Map<XmlElement | undefined, ModdleElement>();
  const references: { owner: ModdleElement; property: Property; id: string }[] = [];

  const definitions = moddle.create('bpmn:Definitions');
  const waiting = [{ xml: root, owner: definitions }];
  for (const { xml, owner } of waiting) {
    built.set(xml, owner);
    for (const [name, value = ''] of Object.entries(xml.attributes)) {
      const property = propertyNamed(owner, name);
      if (!property) continue;
      if (property.isReference) references.push({ owner, property, id: value });
      else if (FLAG.test(name)) owner.set(name, FLAG_VALUE.test(value));
      else if (COUNT.test(name) && /^\s*\d+\s*$/.test(value)) owner.set(name, Number(value));
    }
    for (const child of xml.children.filter(isKept)) {
      const slot = slotFor(owner, child.name);
      if (!slot) problems.push(leftOut(child));
      else if (slot.property.isReference) references.push({ owner, property: slot.property, id: child.text });
      else if (slot.type.startsWith('bpmn:')) {
        const inner = moddle.create(slot.type);
        put(owner, slot.property, inner);
        waiting.push({ xml: child, owner: inner });
      }
    }
  }
  for (const { owner, property, id } of references) {
    const wanted = id.trim().normalize('NFC');
    const target = built.get(byId.get(wanted) ?? byId.get(localName(wanted)));
    if (target) put(owner, property, target);
  }
  const origins = new Map<Element, XmlElement | undefined>([...built].map(([xml, element]) => [element, xml]));
  return { definitions, problems, xmlOf: (element) => origins.get(element) ?? root };
}

function propertyNamed({ $descriptor }: ModdleElement, name: string): Property | undefined {
  return $descriptor.propertiesByName[`bpmn:${name}`];
}

/** Where a child goes, and its type. Its tag names either a property, or a type that one of the properties holds. */
function slotFor(owner: ModdleElement, tag: string): { property: Property; type: string } | undefined {
  const named = propertyNamed(owner, tag);
  if (named && !named.isAttr) return { property: named, type: named.type };
  const name = capitalised(tag);
  if (!TYPE_NAMES.has(name)) return undefined;
  const type = `bpmn:${name}`;
  const property = owner.$descriptor.properties.find(
    (each) => !each.isVirtual && !each.isReference && moddle.getType(type).hasType(each.type),
  );
  return property && { property, type };
}

function put(owner: ModdleElement, { name, isMany }: Property, value: ModdleElement): void {
  if (isMany) owner.get(name).push(value);
  else owner.set(name, value);
}

function leftOut({ name, parent, tag }: XmlElement): Problem {
  const message = `BPMN 2.0 has no ${quoted(name)} inside ${quoted(parent?.name ?? '')}, so it is left out.`;
  return { code: 'approximated-import', message, span: tag };
}

function indexIds(
  elements: readonly XmlElement[],
  checksSchema: boolean,
  problems: Problem[],
): Map<string, XmlElement> {
  const byId = new Map<string, XmlElement>();
  for (const element of elements.toSorted((a, b) => a.start - b.start)) {
    const id = element.attributes.id?.trim().normalize('NFC');
    const first = id ? byId.get(id) : undefined;
    if (id && !first) byId.set(id, element);
    if (!id || !first) continue;
    const problem = duplicateId('elements', id, element.attributeSpan('id'), first.attributeSpan('id'));
    const isFatal = checksSchema || !INCIDENTAL.test(element.name);
    const message = `Two elements have the id ${quoted(id)}, and what refers to it is taken to mean the first.`;
    problems.push(isFatal ? problem : { ...problem, code: 'approximated-import', message });
  }
  return byId;
}
