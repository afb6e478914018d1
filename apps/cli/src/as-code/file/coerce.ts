import type { Form } from '../forms';
import { findByName, isRecord } from '../setup';

const BOOLEANS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

function branchesOf(form: Form): Form[] {
  return form.anyOf?.flatMap(branchesOf) ?? [form];
}

function branchOf(form: Form = {}, type: string): Form | undefined {
  return branchesOf(form).find((branch) => [branch.type].flat().includes(type));
}

/** Converts text to the type in its schema, and corrects the letter case of enum values. What does not fit is left as it is. */
export function coerce(value: unknown, form: Form = {}): unknown {
  const as = (type: string): Form | undefined => branchOf(form, type);
  if (Array.isArray(value)) return value.map((item) => coerce(item, as('array')?.items));
  if (isRecord(value)) {
    const { properties = {}, required = [], additionalProperties: others } = as('object') ?? {};
    const formOf = (field: string): Form | undefined =>
      properties[field] ?? (typeof others === 'object' ? others : undefined);
    // An optional field with no value counts as left out. An unknown one stays, to be named as misspelt.
    const isLeftOut = (field: string): boolean =>
      Object.hasOwn(properties, field) && !required.includes(field) && !branchOf(properties[field], 'null');
    const written = Object.entries(value).filter(([field, item]) => item !== null || !isLeftOut(field));
    return Object.fromEntries(written.map(([field, item]) => [field, coerce(item, formOf(field))]));
  }
  if (typeof value !== 'string') return value;
  const textForm = as('string');
  const isNumber = textForm ? /^[1-9]\d{0,14}$/.test(value) : /^-?\d+(\.\d+)?$/.test(value);
  if (isNumber && (as('integer') ?? as('number'))) return Number(value);
  if (textForm) return findByName(textForm.enum ?? [], value, (choice) => [String(choice)])[0] ?? value;
  return (as('boolean') && BOOLEANS.get(value.toLowerCase())) ?? value;
}
