import type { FieldProblem, JsonObject } from '@leadline/contracts';
import { upperFirst } from '@mantine/hooks';

/** The part of JSON Schema that forms are rendered from. `advanced` and `enumTitles` are Leadline's extensions. */
interface Schema {
  type?: string;
  title?: string;
  description?: string;
  default?: unknown;
  examples?: string[];
  format?: string;
  enum?: string[];
  enumTitles?: Record<string, string>;
  advanced?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  propertyNames?: Schema;
  required?: string[];
}

type Choice = { value: string; label: string };

type Shape =
  | { kind: 'text' | 'pattern' | 'multiline' | 'secret' | 'boolean' | 'list' }
  | { kind: 'number'; nullable: boolean }
  | { kind: 'choice' | 'choices'; choices: Choice[] }
  | { kind: 'group'; fields: Field[] }
  | { kind: 'record'; keyLabel: string; entry: Field };

export type Field = Shape & {
  key: string;
  label: string;
  description?: string;
  examples: string[];
  fallback: unknown;
  required: boolean;
  advanced: boolean;
};

/** `tagsPattern` and `TAGS_PATTERN` both become "Tags pattern". */
function humanise(name: string): string {
  return upperFirst(name.replace(/([a-z])([A-Z])|_/g, '$1 $2').toLowerCase());
}

function choicesOf(values: string[], { enumTitles }: Schema): Choice[] {
  const titles = enumTitles ?? Object.fromEntries(values.map((value) => [value, humanise(value)]));
  return Object.entries(titles).map(([value, label]) => ({ value, label }));
}

function variantsOf(schema: Schema): Schema[] {
  return schema.anyOf?.flatMap(variantsOf) ?? [schema];
}

function shapeOf(schema: Schema): Shape {
  const variants = variantsOf(schema);
  // Of several types, a string is preferred, because a text input can hold any of them.
  const main = { ...(variants.find(({ type }) => type === 'string') ?? variants[0]), ...schema };
  const { type, format, items, properties, additionalProperties } = main;
  if (main.writeOnly) return { kind: 'secret' };
  if (main.enum) return { kind: 'choice', choices: choicesOf(main.enum, main) };
  if (items?.enum) return { kind: 'choices', choices: choicesOf(items.enum, main) };
  if (properties) return { kind: 'group', fields: propertiesOf(main) };
  if (typeof additionalProperties === 'object') {
    return {
      kind: 'record',
      keyLabel: main.propertyNames?.title ?? 'Name',
      entry: fieldOf('value', additionalProperties, true),
    };
  }
  if (type === 'array') return { kind: 'list' };
  if (type === 'boolean') return { kind: 'boolean' };
  if (type === 'number' || type === 'integer') {
    return { kind: 'number', nullable: variants.some((variant) => variant.type === 'null') };
  }
  if (format === 'regex') return { kind: 'pattern' };
  return { kind: format === 'multiline' ? 'multiline' : 'text' };
}

function fieldOf(key: string, schema: Schema, required: boolean): Field {
  const { title = humanise(key), description, examples = [], default: fallback, advanced = false } = schema;
  return { ...shapeOf(schema), key, label: title, description, examples, fallback, required, advanced };
}

function propertiesOf({ properties = {}, required = [] }: Schema): Field[] {
  return Object.entries(properties)
    .filter(([, property]) => !property.readOnly)
    .map(([key, property]) => fieldOf(key, property, required.includes(key)))
    .sort((one, other) => Number(other.key === 'name') - Number(one.key === 'name'));
}

/** The editable fields, with the name first. */
export function fieldsOf(schema: JsonObject): Field[] {
  return propertiesOf(schema);
}

export function asObject(value: unknown): JsonObject {
  return typeof value === 'object' && value !== null ? (value as JsonObject) : {};
}

/** Undefined takes the field out, so that its default applies. */
export function withField(value: JsonObject, key: string, next: unknown): JsonObject {
  return Object.fromEntries(Object.entries({ ...value, [key]: next }).filter(([, held]) => held !== undefined));
}

export function isFilled(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value != null && value !== '';
}

/** The schema of a form that does not ask for this field. */
export function withoutField(schema: JsonObject, key: string): JsonObject {
  return { ...schema, properties: withField(asObject(schema.properties), key, undefined) };
}

/** Whether a form holds other values than it began with. A field that was typed in and emptied again is no edit. */
export function isEdited(value: JsonObject, initial: JsonObject = {}): boolean {
  const contentOf = (held: unknown): string => (isFilled(held) ? JSON.stringify(held) : '');
  // Null removes a stored secret, which the initial value never shows.
  const removesSecret = (key: string): boolean => value[key] === null && initial[key] !== null;
  return Object.keys({ ...initial, ...value }).some(
    (key) => removesSecret(key) || contentOf(value[key]) !== contentOf(initial[key]),
  );
}

/** The body that saves a form. A field that it lacks is null, which the API reads as "clear it". */
export function bodyOf(schema: JsonObject, value: JsonObject): JsonObject {
  // A blank secret keeps the stored one.
  const absent = ({ kind }: Field): unknown => (kind === 'secret' ? '' : null);
  return Object.fromEntries(
    fieldsOf(schema).map((field) => [field.key, field.key in value ? value[field.key] : absent(field)]),
  );
}

/** The props of every input of a form. */
export interface ControlProps<Kind extends Field['kind'] = Field['kind']> {
  field: Field & { kind: Kind };
  value: unknown;
  onChange: (value: unknown) => void;
  /** With paths below this field. */
  errors: FieldProblem[];
}
