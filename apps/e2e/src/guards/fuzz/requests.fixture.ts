import fc from 'fast-check';
import { sourcesAt } from '../stage/hosts.fixture';
import { stage } from '../stage/stage.fixture';
import { hostileText, mutated, mutation } from './hostile.fixture';

const SHA = 'a'.repeat(40);
const ADDRESS_FIELD = /endpoint|proxy|url/i;
/** Left to the cases that are meant to be wrong. */
const RARELY_RIGHT = [
  'caCert',
  'secretKey',
  'projectKey',
  'beforePlan',
  'afterPlan',
  'skipCollectors',
  'fullSync',
  'projects',
  'expiresAt',
];

/** Values that pass the checks which a schema cannot express, and ids that exist. */
function knownValues(plugin) {
  const { connection, scope = {} } = sourcesAt(stage.home.url, 'a-secret')[plugin] ?? {};
  const scopeId = { gitextractor: 'shop', jenkins: 'deploy' }[plugin] ?? '1';
  const task = { plugin: 'gitextractor', options: { repoId: 'fuzzed', url: stage.repository.path } };
  return {
    ...{ id: 1, connectionId: 1, configId: 1, scopeConfigId: 1, blueprintId: 1, page: 1, pageSize: 10, tz: 'UTC' },
    ...{ pluginName: 'dora', pluginOption: {}, cronConfig: '0 0 1 1 *', plan: [[task]], issueKey: '1' },
    ...{ commitSha: SHA, mergeCommitSha: SHA, headCommitSha: SHA, sha: SHA, from: '2025-01-01', to: '2026-02-01' },
    ...{ pageToken: '', groupId: '', failed: 'true', rework: 'false', scopeIds: [scopeId] },
    ...{ dismissed: 'false', excluded: 'false' },
    ...{ mode: 'NORMAL', metrics: [{ pluginName: 'dora' }] },
    connections: [
      { pluginName: 'jenkins', connectionId: 1, scopes: [{ scopeId: 'deploy', filter: { labels: ['a'] } }] },
    ],
    scopeId,
    url: `${stage.home.url}/.git`,
    repoUrl: `${stage.home.url}/.git`,
    ...connection,
    ...Object.fromEntries(Object.entries(scope).filter(([field]) => field !== 'name')),
  };
}

function valuesOf(schema, known, field = '') {
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (field in known) return fc.constant(known[field]);
  if (/Date$|After$|At$/.test(field)) return fc.constant('2026-01-10T10:00:00Z');
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map((option) => valuesOf(option, known)));
  if (schema.properties) {
    const fields = Object.entries(schema.properties).map(([name, item]) => [name, valuesOf(item, known, name)]);
    const usable = fields.filter(([name]) => !RARELY_RIGHT.includes(name));
    const requiredKeys = usable
      .map(([name]) => name)
      .filter((name) => schema.required?.includes(name) || name in known);
    return fc.record(Object.fromEntries(usable), { requiredKeys, noNullPrototype: true });
  }
  const kinds = {
    array: () => fc.array(valuesOf(schema.items, known), { minLength: 1, maxLength: 2 }),
    object: () => fc.constant({}),
    string: () => fc.stringMatching(/^[a-z]{3,8}$/),
    integer: () => fc.integer({ min: 2, max: 20 }),
    number: () => fc.integer({ min: 1, max: 20 }),
    boolean: () => fc.boolean(),
  };
  return kinds[schema.type]?.() ?? fc.constant(null);
}

/** Whatever was generated, an address is the test's own server or repository, or it is no address at all. */
function pinned(value, choice, field = '') {
  if (ADDRESS_FIELD.test(field)) {
    const { url } = stage.home;
    if (typeof value === 'string' && (value.startsWith(`${url}/`) || value === stage.repository.path)) return value;
    const own = [
      url,
      url,
      `${url}/%zz?#`,
      url.replace('//', '//a%zz:b%@'),
      url.replace('//', '//a:b@'),
      'none',
      null,
      7,
    ];
    return own[choice % own.length];
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => pinned(item, choice));
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, pinned(item, choice, name)]));
}

/** A route that takes any object takes the fields of the route that creates the same thing. */
function bodySchemaOf({ path, requestBody }, all) {
  const schemaOf = (body) => body?.content['application/json'].schema;
  const schema = schemaOf(requestBody);
  if (!schema || schema.properties) return schema;
  const kind = /\/(scopes|scope-configs)\//.exec(path)?.[1];
  const creator = `/plugins/${path.split('/')[2]}/connections${kind ? `/{connectionId}/${kind}` : ''}`;
  const form = schemaOf(all.find((other) => other.path === creator && other.requestBody)?.requestBody);
  return (kind === 'scopes' ? form.properties.data.items : form) ?? schema;
}

const encoded = (value) =>
  encodeURIComponent((typeof value === 'string' ? value : (JSON.stringify(value) ?? '')).toWellFormed());

/** `count` requests for an operation. The first three follow its schema; each other has a hostile value somewhere. */
export function requestsFor(operation, all, { project, seed, count }) {
  const known = knownValues(operation.path.split('/')[2]);
  const parameters = {
    properties: Object.fromEntries(operation.parameters.map(({ name, schema }) => [name, schema])),
    required: operation.parameters.filter(({ required }) => required).map(({ name }) => name),
  };
  const schema = bodySchemaOf(operation, all);
  // A git scope's name is its id, which cannot change.
  const inBody = operation.path.endsWith('{scopeId}') ? { ...known, name: known.scopeId } : known;
  const cases = fc.record({
    parameters: valuesOf(parameters, { ...known, name: project, projectName: project }),
    body: schema ? valuesOf(schema, inBody) : fc.constant(undefined),
    change: mutation,
    text: hostileText,
  });
  return fc.sample(cases, { seed, numRuns: count, unbiased: true }).map(({ parameters, body, change, text }, index) => {
    const names = operation.parameters.map(({ name }) => name);
    const isInBody = schema && (index % 4 > 0 || names.length === 0);
    if (index >= 3 && isInBody) body = mutated(body, change);
    else if (index >= 3 && names.length > 0) parameters[names[change.place % names.length]] = text;
    const query = Object.entries(parameters).filter(([name]) => !operation.path.includes(`{${name}}`));
    // A URL resolves dot segments, which would send the request to another route.
    const segment = (name) => encoded(parameters[name]).replace(/^\.\.?$/, '...');
    const path = operation.path.replace(/\{(\w+)\}/g, (_, name) => segment(name));
    const search = query.map(([name, value]) => `${name}=${encoded(value)}`).join('&');
    return { path: `${path}?${search}`, body: JSON.stringify(pinned(body, index < 3 ? 0 : change.place)) };
  });
}
