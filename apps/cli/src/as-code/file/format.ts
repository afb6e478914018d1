import { cronLine, entities, instant, jsonObject, LIMITS, name, scopeFilter, text } from '@leadline/contracts';
import { z } from 'zod';

/** An item that is wrong leaves a gap, so that the others keep their places and can still be checked. */
function listOf<Item extends z.ZodType>(item: Item): z.ZodArray<z.ZodOptional<Item>> {
  return z.array(item.optional());
}

/** An item that may be shortened to the value of its field `key`. */
function withShorthand<Item extends z.ZodObject>(key: string, item: Item): z.ZodType<z.output<Item>> {
  return z.union([name.transform((value) => item.parse({ [key]: value })), item], 'must be a name or a set of fields');
}

const rules = z
  .looseObject({ name, entities: entities.optional() })
  .describe("A scope config. Its other fields are the plugin's, such as deploymentPattern");

const scope = z
  .looseObject({
    name: name.optional().describe('The path or name to look it up by'),
    rules: name.optional().describe("The name of one of this connection's rules"),
  })
  .describe("A repository, board or job. With the plugin's id field, it is taken as written and not looked up");

const connection = z
  .looseObject({
    name,
    plugin: name,
    rules: listOf(rules).default([]),
    scopes: listOf(withShorthand('name', scope)).default([]),
  })
  .describe("Its other fields are the plugin's, such as endpoint. A secret is written as ${VARIABLE}");

const metric = z.strictObject({ plugin: name, options: jsonObject.default({}), enable: z.boolean().default(true) });

const usedScope = z.strictObject({
  name: name.describe("The path, name or id of one of the connection's scopes"),
  entities: entities.optional().describe("Overrides those of the scope's rules"),
  filter: scopeFilter.optional().describe('The part of the scope that belongs to this project'),
});

const source = z.strictObject({
  connection: name,
  plugin: name.optional().describe('Needed only where two connections share a name'),
  scopes: listOf(withShorthand('name', usedScope))
    .max(LIMITS.scopesPerProject)
    .optional()
    .describe("By default, all of the connection's"),
});

export const project = z.strictObject({
  name,
  description: text().default(''),
  metrics: listOf(withShorthand('plugin', metric)).optional().describe('By default, every project metric'),
  cronConfig: cronLine.default('0 0 * * *').describe('When to sync: five fields, in UTC'),
  isManual: z.boolean().default(false).describe('Sync only when told to'),
  enable: z.boolean().default(true),
  skipOnFail: z.boolean().default(true).describe('Continue after a failed task'),
  timeAfter: instant.nullable().prefault(null).describe('Collect nothing older'),
  sources: listOf(withShorthand('connection', source)).default([]),
});

export const leadlineFile = z
  .strictObject({ connections: listOf(connection).default([]), projects: listOf(project).default([]) })
  .meta({ title: 'leadline.yaml' });

export type LeadlineFile = z.output<typeof leadlineFile>;
export type WrittenConnection = z.output<typeof connection>;
export type WrittenScope = z.output<typeof scope>;
export type WrittenProject = z.output<typeof project>;
export type WrittenSource = z.output<typeof source>;

export function editorSchema(): object {
  return z.toJSONSchema(leadlineFile, { io: 'input', target: 'draft-7' });
}
