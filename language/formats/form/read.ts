// The variables that a `.form` file sets: one of form-js (Camunda 7 and 8), or of Flowable's form engine.
import type { Possible } from '../../flow/model.js';
import { ANY, either, oneOf, TRUTH, within } from '../conditions/values.js';
import { firstJsonError } from '../json-syntax.js';
import type { Unreadable } from '../unreadable.js';

type Json = Readonly<Record<string, unknown>>;

export interface Form {
  /** By the name or path of each variable. */
  readonly fields: ReadonlyMap<string, Possible>;
}

/** A form with more components, its groups included, or with a longer path, is not read. docs/limits.md states both. */
export const MOST_COMPONENTS = 10_000;
const LONGEST_PATH = 1000;
/** Only where a syntax error is sought, since that parser is recursive. */
const MOST_NESTING = 200;
const SHOWN_ONLY = new Set([
  'button',
  'expression-text',
  'headline',
  'headline-with-line',
  'horizontal-line',
  'hyperlink',
  'spacer',
]);

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;
const objectIn = (value: unknown): Json => (isObject(value) ? value : {});
const objectsIn = (value: unknown): Json[] => (Array.isArray(value) ? value.filter(isObject) : []);
const textIn = (value: unknown): string => (typeof value === 'string' ? value.normalize('NFC') : '');

export function readForm(text: string): Form | Unreadable {
  let json: Json;
  try {
    json = objectIn(JSON.parse(text.replace(/^\uFEFF/, '')));
  } catch {
    return firstJsonError(text, { disallowComments: true }, MOST_NESTING) ?? { reason: 'This is not valid JSON.' };
  }
  const form = isObject(json.editorJson) ? json.editorJson : json;
  const isFormJs = Array.isArray(form.components);
  if (!isFormJs && !Array.isArray(form.fields)) return { reason: 'It has no list of "components" or "fields".' };
  const fields = new Map<string, Possible>();
  const groups = [{ group: form, prefix: '', mayBeHidden: false }];
  let count = 0;
  for (const { group, prefix, mayBeHidden } of groups) {
    for (const field of objectsIn(isFormJs ? group.components : group.fields)) {
      if (++count > MOST_COMPONENTS)
        return { reason: `It has more than ${MOST_COMPONENTS.toLocaleString('en')} components.` };
      const mayKeep = mayBeHidden || textIn(objectIn(field.conditional).hide) !== '';
      const isGroup = field.type === 'group' || field.type === 'container';
      const key = textIn(isFormJs ? (field.key ?? field.path) : !isGroup && field.id);
      const name = prefix + key;
      if (name.length > LONGEST_PATH)
        return { reason: `A field's path is longer than ${LONGEST_PATH.toLocaleString('en')} characters.` };
      if (isGroup) groups.push({ group: field, prefix: key ? `${name}.` : prefix, mayBeHidden: mayKeep });
      else if (key && isEditable(field)) {
        const [earlier, own] = [fields.get(name), valuesOfField(field)];
        fields.set(name, { ...(earlier ? either([earlier, own]) : own), mayKeep });
      }
    }
  }
  const outcomes = objectsIn(form.outcomes).map(({ name, id }) => textIn(name) || textIn(id));
  if (outcomes.length > 0)
    fields.set(textIn(form.outcomeVariableName) || `form_${textIn(form.key)}_outcome`, oneOf(outcomes));
  return { fields };
}

function isEditable({ type, disabled, readonly, readOnly }: Json): boolean {
  return !SHOWN_ONLY.has(textIn(type)) && disabled !== true && readonly !== true && readOnly !== true;
}

function valuesOfField(field: Json): Possible {
  const { min, max, required } = objectIn(field.validate);
  switch (field.type) {
    case 'checkbox':
    case 'boolean':
      return TRUTH;
    case 'number':
      return within(min, max);
    case 'radio':
    case 'select': {
      const values = objectsIn(field.values).map(({ value }) => value);
      const isListed = values.length > 0 && !field.valuesKey && !field.valuesExpression;
      if (!isListed || !values.every((value) => typeof value === 'string')) return ANY;
      return oneOf(required === true ? values : [...values, null]);
    }
    default:
      return ANY;
  }
}
