const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const OPENNESS = ['admin', 'key', 'editor', 'viewer', 'public'];

const choicesOf = (schema) =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(choicesOf) ??
  (Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : [schema]);
const valuesOf = (schema) => schema.enum ?? ('const' in schema ? [schema.const] : undefined);
const holds = (wider, narrower) => !wider || wider === narrower || (wider === 'number' && narrower === 'integer');

function tightenings(before, after) {
  const [had, has] = [valuesOf(before), valuesOf(after)];
  return [
    ...LOWER_BOUNDS.filter((bound) => after[bound] > (before[bound] ?? -Infinity)),
    ...UPPER_BOUNDS.filter((bound) => after[bound] < (before[bound] ?? Infinity)),
    ...(after.pattern && after.pattern !== before.pattern ? ['pattern'] : []),
    ...(has && !had?.every((value) => has.includes(value)) ? ['values'] : []),
    ...('default' in before && JSON.stringify(before.default) !== JSON.stringify(after.default) ? ['default'] : []),
    ...(after.additionalProperties === false && before.additionalProperties !== false ? ['unknown fields'] : []),
  ];
}

/**
 * How a change of JSON Schema breaks a program. As `input`, all that was accepted must still be. As `output`, every field
 * must still come, with its type; a new field or a new value of an enum is no break.
 */
export function schemaBreaks(before, after, direction, path) {
  const isInput = direction === 'input';
  const [olds, news] = [choicesOf(before), choicesOf(after)];
  if (olds.length > 1 || news.length > 1) {
    const fewest = (lists) => lists.toSorted((a, b) => a.length - b.length)[0];
    return isInput
      ? olds.flatMap((old) => fewest(news.map((next) => schemaBreaks(old, next, direction, path))))
      : news.flatMap((next) => fewest(olds.map((old) => schemaBreaks(old, next, direction, path))));
  }
  if (!(isInput ? holds(after.type, before.type) : holds(before.type, after.type))) return [`${path} changed its type`];
  const [asked, given] = (isInput ? [after, before] : [before, after]).map(({ required = [] }) => required);
  const inner = (keyword) =>
    typeof before[keyword] === 'object' && typeof after[keyword] === 'object'
      ? schemaBreaks(before[keyword], after[keyword], direction, `${path}[]`)
      : [];
  return [
    ...(isInput ? tightenings(before, after).map((rule) => `${path} changed its ${rule}`) : []),
    ...asked
      .filter((name) => !given.includes(name) && after.properties?.[name])
      .map((name) => `${path}.${name} became ${isInput ? 'required' : 'optional'}`),
    ...Object.entries(before.properties ?? {}).flatMap(([name, field]) =>
      after.properties?.[name]
        ? schemaBreaks(field, after.properties[name], direction, `${path}.${name}`)
        : `${path}.${name} is gone`,
    ),
    ...inner('items'),
    ...inner('additionalProperties'),
  ];
}

/** Both are `{name: {input, output, access}}`. */
export function endpointBreaks(before, after) {
  return Object.entries(before).flatMap(([name, old]) => {
    const next = after[name];
    if (!next) return `${name} is gone`;
    return [
      ...(OPENNESS.indexOf(next.access) < OPENNESS.indexOf(old.access) ? [`${name} needs more rights`] : []),
      ...['input', 'output'].flatMap((side) =>
        schemaBreaks(old[side] ?? {}, next[side] ?? {}, side, `${name} ${side}`),
      ),
    ];
  });
}

/** An OpenAPI document's operations, in the form that `endpointBreaks` takes. */
export function endpointsOf({ paths }) {
  const schemaOf = (message) => message.content['application/json'].schema;
  const endpointOf = (path, [method, { parameters, requestBody, responses, description = '', ...operation }]) => {
    const fields = [
      ...parameters,
      ...(requestBody ? [{ ...requestBody, name: 'body', schema: schemaOf(requestBody) }] : []),
    ];
    const [status] = Object.keys(responses);
    const input = {
      properties: Object.fromEntries(fields.map(({ name, schema }) => [name, schema])),
      required: fields.filter(({ required }) => required).map(({ name }) => name),
    };
    const endpoint = { input, output: schemaOf(responses[status]), access: operation['x-access'] };
    const aliases = description.match(/(?<=`)\/api\/[^`]+/g) ?? [];
    return [path, ...aliases].map((each) => [`${method.toUpperCase()} ${each} ${status}`, endpoint]);
  };
  return Object.fromEntries(
    Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap((entry) => endpointOf(path, entry)),
    ),
  );
}
