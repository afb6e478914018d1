import fc from 'fast-check';
import { TOKEN } from '../support/api.fixture';
import { mutated, mutation } from './fuzz/hostile.fixture';
import { requestsFor } from './fuzz/requests.fixture';
import { sourcesAt } from './stage/hosts.fixture';
import { operations, runTask, stage, useStage } from './stage/stage.fixture';

const SEED = Number(process.env.LEADLINE_FUZZ_SEED ?? 1);
const SCALE = Number(process.env.LEADLINE_FUZZ_SCALE ?? 1);
const TOOLS = ['github', 'gitlab', 'jenkins', 'jira'];

jest.setTimeout(300_000 * SCALE);
useStage();

beforeAll(async () => {
  const connections = [];
  for (const [plugin, { connection, scope }] of Object.entries(sourcesAt(stage.home.url, 'a-secret')))
    connections.push(await stage.api.connect(plugin, connection, [scope]));
  await stage.api.post('/plugins/webhook/connections', { name: 'fuzzed' });
  await stage.api.createProject('fuzzed', connections);
  await stage.api.sync('fuzzed');
  await stage.api.post('/session', { token: TOKEN });
});

/** A request that hangs ends as a 503, when the gateway gives up on the service. */
const isFault = ({ status }) => status >= 500;

describe.each(TOOLS)("hostile values in %s's answers", (plugin) => {
  function tamperWith(changes, odds) {
    stage.tools.tamper = (answer) => {
      const change = changes.pop();
      if (!change || change.place % odds > 0 || !/^[[{]/.test(answer.text)) return answer;
      const text = JSON.stringify(mutated(JSON.parse(answer.text), { ...change, place: change.place / odds }));
      return { ...answer, text };
    };
  }
  const sample = (count) => fc.sample(mutation, { seed: SEED, numRuns: count * SCALE, unbiased: true });
  afterEach(() => (stage.tools.tamper = (answer) => answer));

  it('cause no 500 while setting up', async () => {
    const path = `/plugins/${plugin}/connections/1`;
    const routes = [`POST ${path}/test`, `GET ${path}/remote-scopes`, `GET ${path}/search-remote-scopes?search=e`];
    const answers = [];
    tamperWith(sample(100), 1);

    for (let run = 0; run < 15 * SCALE; run++) answers.push(await stage.api.send(...routes[run % 3].split(' ')));
    stage.tools.tamper = () => ({ status: 400, headers: {}, text: '['.repeat(1e5) + ']'.repeat(1e5) });
    answers.push(await stage.api.send('POST', `${path}/test`));

    expect(answers.filter(isFault).map(({ body }) => body)).toEqual([]);
    expect(answers.map(({ status }) => status)).toContain(200);
  });

  it('end a sync, at worst with an error that names the answer', async () => {
    const { options } = sourcesAt('', '')[plugin];
    const messages = [];
    tamperWith(sample(100), 2);

    for (let run = 0; run < 3 * SCALE; run++)
      messages.push((await runTask(plugin, { connectionId: 1, ...options })).message);

    expect(messages.filter((message) => message && !/answer|response|refused a query/.test(message))).toEqual([]);
  });
});

it('answers hostile requests to every route without a 500', async () => {
  const all = await operations();
  // Deletions come last, and in an order that leaves each something to delete.
  const turnOf = ({ method, path }) => {
    if (method !== 'DELETE') return ['GET', 'POST', 'PUT', 'PATCH'].indexOf(method);
    if (path.startsWith('/pipelines')) return 10;
    return (path.startsWith('/plugins') ? 2000 : 1000) - path.length + (path.endsWith('{configId}') ? 10 : 0);
  };
  const [faults, unreached] = [[], {}];

  for (const [index, operation] of all.toSorted((one, other) => turnOf(one) - turnOf(other)).entries()) {
    const { method, parameters, requestBody } = operation;
    const project = (await stage.api.send('GET', '/blueprints/1')).body.projectName;
    const count = 3 + (requestBody ? 8 : Math.min(6, parameters.length)) * SCALE;
    const answers = [];
    for (const { path, body } of requestsFor(operation, all, { project, seed: SEED * 1000 + index, count })) {
      answers.push(await stage.api.send(method, path, body));
      if (isFault(answers.at(-1))) faults.push(`${method} ${path} ${body}: ${answers.at(-1).body.detail}`);
    }
    if (answers.every(({ status }) => status >= 400 && status !== 409))
      unreached[`${method} ${operation.path}`] = answers[0].body.detail;
  }

  expect(faults).toEqual([]);
  // Each of these needs a value that cannot be guessed.
  expect(unreached).toEqual({
    'POST /session': 'The token is not valid',
    'POST /projects/{name}/dora/corrections': expect.stringMatching(/^(recordId|deploymentId|recoveredAt): /),
    'DELETE /projects/{name}/dora/corrections/{id}': expect.stringContaining('has no correction'),
    'POST /projects/{name}/suggestions/{id}/accept': expect.stringContaining('has no suggestion'),
    'POST /projects/{name}/suggestions/{id}/dismiss': expect.stringContaining('has no suggestion'),
  });
});

it('saves, plans and maps 5,000 scopes in a project, and refuses 10,001', async () => {
  const { api, home } = stage;
  const jobs = (count) => Array.from({ length: count }, (_, index) => ({ fullName: `team/deploy-${index}` }));
  const connection = await api.connect('jenkins', sourcesAt(home.url, 'a-secret').jenkins.connection, jobs(5000));

  await api.post('/projects', { name: 'large', blueprint: { isManual: true, connections: [connection] } });

  expect((await api.get('/projects/large/plan')).plan[0]).toHaveLength(5000);
  expect((await api.get('/projects/large/scopes')).count).toBe(5000);
  const scopes = jobs(10_001).map(({ fullName }) => ({ scopeId: fullName }));
  const refused = await api.send('PATCH', '/projects/large', {
    blueprint: { connections: [{ ...connection, scopes }] },
  });
  expect(refused.body).toMatchObject({ status: 400, detail: expect.stringContaining('limit of 10000 scopes') });
});

it('refuses a plan with 150,000 wrong fields', async () => {
  const plan = [Array(50_000).fill({ plugin: 0, subtasks: 0, options: 0 })];

  const { body } = await stage.api.send('POST', '/pipelines', { name: 'wrong', plan });

  expect(body).toMatchObject({ status: 400, detail: 'body: has too many wrong fields to list' });
});
