// What a task gets from its form or its decision, which may lie in other files of the project.
import type { Possible } from '../../flow/model.js';
import { ANY, either, oneOf, TRUTH, within } from '../conditions/values.js';
import type { Form } from '../form/read.js';
import { tidy } from '../tidy.js';
import type { XmlElement } from '../xml/element.js';
import type { Lookup, Unread } from './lookup.js';

export interface Results {
  readonly sets: ReadonlyMap<string, Possible>;
  /** Nothing else is set. */
  readonly isComplete: boolean;
  readonly unread?: Unread;
}

export function extensions(xml: XmlElement, name: string): XmlElement[] {
  return xml.child('extensionElements')?.childrenNamed(name) ?? [];
}

/** Nothing for a task that calls no decision. */
export function decisionResults(task: XmlElement, lookup: Lookup): Results | undefined {
  const called = extensions(task, 'calledDecision').at(0);
  const key = extensions(task, 'field').find((field) => field.attribute('name') === 'decisionTableReferenceKey');
  const id = tidy(
    called?.attribute('decisionId') ??
      task.attribute('decisionRef') ??
      key?.attribute('stringValue') ??
      key?.child('string')?.text,
  );
  if (!id) return undefined;
  const found = lookup.decision(id);
  const [decision, unread] = 'why' in found ? [undefined, found] : [found, undefined];
  const outputs = decision && !decision.collects ? decision.outputs : undefined;
  // Flowable sets a variable for each output.
  if (key) return { sets: outputs ?? new Map(), isComplete: outputs !== undefined, unread };
  const target = tidy((called ?? task).attribute('resultVariable'));
  // Camunda 7 hands the result to the task's mappings and listeners in any case.
  if (!target) return { sets: new Map(), isComplete: true };
  const sets = new Map<string, Possible>([[target, decision ? ANY : { isComputed: true }]]);
  const shape = called ? (outputs?.size === 1 ? 'singleEntry' : 'singleResult') : task.attribute('mapDecisionResult');
  for (const [name, possible] of outputs ?? []) {
    if (shape === 'singleEntry' && outputs?.size === 1) sets.set(target, possible);
    if (shape === 'singleResult') sets.set(`${target}.${name}`, possible);
  }
  return { sets, isComplete: true, unread };
}

/** Nothing for an element without a form of a kind that is read. */
export function formFields(xml: XmlElement, lookup: Lookup): Results | undefined {
  const fields = [
    ...extensions(xml, 'formData').flatMap((data) => data.childrenNamed('formField')),
    ...extensions(xml, 'formProperty'),
  ];
  const found = formOf(xml, lookup);
  const [form, unread] = found && 'why' in found ? [undefined, found] : [found, undefined];
  if (!form && fields.length === 0) return unread && { sets: new Map(), isComplete: false, unread };
  const sets = new Map(form?.fields);
  for (const field of fields) {
    const name = tidy(field.attribute('variable') ?? field.attribute('id'));
    const isReadOnly = field.attribute('writable') === 'false' || constraint(field, 'readonly');
    if (name && !isReadOnly) sets.set(name, valuesOfField(field));
  }
  // A form that is not read, such as one in HTML, may have more fields than are listed.
  return { sets, isComplete: form !== undefined || !xml.attribute('formKey') };
}

function formOf(xml: XmlElement, lookup: Lookup): Form | Unread | undefined {
  const definition = extensions(xml, 'formDefinition').at(0) ?? xml;
  const key = definition.attribute('formKey');
  const embedded = /^camunda-forms:bpmn:(.*)/.exec(key ?? '')?.[1];
  if (embedded !== undefined) {
    let process = xml;
    while (process.parent && process.name !== 'process') process = process.parent;
    return lookup.embeddedForm(embedded, process);
  }
  const file = key?.endsWith('.form') ? key.split(/[:/]/).at(-1) : undefined;
  const id = tidy(definition.attribute('formId') ?? xml.attribute('formRef') ?? file);
  if (id !== undefined) return lookup.form(id);
  // A bare key may name anything, such as a page, so a form need not be found for it.
  const form = key === undefined || key.includes(':') ? undefined : lookup.form(key);
  return form && 'why' in form && !form.isFaulty ? undefined : form;
}

function constraint(field: XmlElement, name: string): XmlElement | undefined {
  return field.child('validation')?.children.find((each) => each.attribute('name') === name);
}

function valuesOfField(field: XmlElement): Possible {
  const type = field.attribute('type');
  if (type === 'boolean') return TRUTH;
  if (type !== 'enum')
    return within(constraint(field, 'min')?.attribute('config'), constraint(field, 'max')?.attribute('config'));
  const listed = oneOf(field.childrenNamed('value').flatMap((value) => value.attribute('id') ?? []));
  const isRequired = field.attribute('required') === 'true' || constraint(field, 'required');
  return isRequired ? listed : either([listed, { values: [null] }]);
}
