import type { JsonObject, PluginInfo, SourceFacts } from '@leadline/contracts';
import type { Scope } from './setup';

/** The part of JSON Schema that the file's format and the plugins' forms are read by. */
export interface Form {
  type?: string | string[];
  enum?: unknown[];
  anyOf?: Form[];
  items?: Form;
  properties?: Record<string, Form>;
  required?: string[];
  additionalProperties?: Form | boolean;
  default?: unknown;
  readOnly?: boolean;
  writeOnly?: boolean;
}

export type SourcePlugin = PluginInfo & { source: SourceFacts };

export function isSource(plugin: PluginInfo): plugin is SourcePlugin {
  return plugin.source !== undefined;
}

/** The file has its own syntax for these. */
const OWN_FIELDS = { connection: 'name', scopeConfig: 'name', scope: 'scopeConfigId' };
export type FormName = keyof typeof OWN_FIELDS;

/** The fields that a file may give for one of a source's forms. */
export function fieldsOf({ source }: SourcePlugin, formName: FormName): Record<string, Form> {
  const { properties = {} }: Form = source.forms[formName] ?? {};
  return Object.fromEntries(
    Object.entries(properties).filter(([field, { readOnly }]) => !readOnly && field !== OWN_FIELDS[formName]),
  );
}

/** Picks a form's fields from an API response, in the form's order. */
export function inForm(plugin: SourcePlugin, formName: FormName, view: JsonObject): JsonObject {
  const given = Object.keys(fieldsOf(plugin, formName)).filter((field) => view[field] !== undefined);
  return Object.fromEntries(given.map((field) => [field, view[field]]));
}

export function scopeOf(plugin: SourcePlugin, view: JsonObject): Scope {
  const { idField = '', otherIdField = '', nameField = '' } = plugin.source.scopes ?? {};
  const [scopeId, name] = [String(view[idField] ?? view[otherIdField]), view[nameField]];
  return { scopeId, name: typeof name === 'string' ? name : scopeId, fields: inForm(plugin, 'scope', view) };
}
