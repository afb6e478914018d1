import { once } from 'node:events';
import { createServer } from 'node:http';
import { PLUGINS } from '@leadline/cli';
import { aCompany, aJob, anIssue, aRun, serveJenkins, serveJira } from '@leadline/simulator';
import { eventually } from '@leadline/testing';
import { TOKEN, VIEWER_TOKEN } from './support/api.fixture';
import { spawnApp } from './support/processes.fixture';
import { startSystem } from './support/system.fixture';

const company = aCompany({
  jira: [{ id: 7, name: 'Ops', projectKey: 'OPS', issues: [anIssue(1), anIssue(2, { type: 'Outage' })] }],
});
let system, api, jenkins, jira;

const leadline = (args, settings = {}) =>
  spawnApp('cli', { LEADLINE_URL: api.url, LEADLINE_TOKEN: TOKEN, ...settings }, args).exited;
const doctor = (...args) => leadline(['doctor', ...args]);
const suggestionsOf = (name) => api.get(`/projects/${name}/suggestions`);
const deploymentsOf = async (name) =>
  (await api.get(`/projects/${name}/dora?from=2024-01-01`)).deploymentFrequency.deployments;
const accessOf = ({ url: endpoint, username, password }) => ({ endpoint, username, password });

/** A synced project with no rules, whose one job has these stages in each of its three builds. */
async function createProject(name, stages, ...others) {
  const builds = [1, 2, 3].map((number) =>
    aRun(number, { jobs: stages.map((name, at) => aJob(number, at, { name })) }),
  );
  company.jenkins.push({ fullName: name, kind: 'pipeline', repositoryUrl: 'ssh://git.invalid/-', builds });
  const connection = { name: `CI of ${name}`, ...accessOf(jenkins) };
  await api.createProject(name, [await api.connect('jenkins', connection, [{ fullName: name }]), ...others]);
  await api.sync(name);
}

/** Runs `doctor` against the server, but with this answer to every request for the list of suggestions. */
async function doctorWhereListGives(status, list, ...args) {
  const server = createServer(async ({ method, url }, response) => {
    const answer = url.endsWith('/suggestions') ? { status, body: list } : await api.send(method, url.slice(4));
    response.writeHead(answer.status).end(JSON.stringify(answer.body));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const LEADLINE_URL = `http://127.0.0.1:${server.address().port}`;
  return leadline(['doctor', ...args], { LEADLINE_URL }).finally(() => server.close());
}

beforeAll(async () => {
  const plugins = PLUGINS.filter(({ name }) => ['jenkins', 'jira', 'refdiff', 'dora'].includes(name));
  [system, jenkins, jira] = await Promise.all([
    startSystem({ plugins }),
    serveJenkins(company, {}),
    serveJira(company),
  ]);
  ({ api } = system);
  const board = await api.connect('jira', { name: 'tickets', ...accessOf(jira) }, [{ boardId: 7, name: 'Ops' }]);
  await createProject('shop', ['Deploy to staging', 'Deploy to production'], board);
});

afterAll(() => Promise.all([system.stop(), jenkins.stop(), jira.stop()]));

it("names the tools' scopes in a plan", async () => {
  expect((await leadline(['plan', 'shop'])).stdout).toMatch(
    /jenkins +shop from CI of shop\n +jira +Ops from tickets\n/,
  );
});

it('shows the suggestions after the checks, also to the viewer', async () => {
  const list = await suggestionsOf('shop');
  const [text, json] = await Promise.all([
    leadline(['doctor', 'shop'], { LEADLINE_TOKEN: VIEWER_TOKEN }),
    doctor('shop', '--json'),
  ]);

  const [{ id, title, evidence }] = list.suggestions;
  expect(text.stdout).toMatch(/is not ready.*\nSuggestions.*\[x] Deploy to production.*\[ ] Deploy to staging/s);
  for (const part of [`id: ${id}`, title, evidence]) expect(text.stdout).toContain(part);
  expect(JSON.parse(json.stdout)).toEqual({ ...(await api.get('/projects/shop/readiness')), ...list });
  expect([text.code, json.code]).toEqual([3, 3]);
});

it.each([
  ['is from before suggestions', 404, ''],
  ['cannot make them', 503, 'warning: There are no suggestions to show. Not here\n'],
])('gives the checks alone where the server %s', async (_, status, stderr) => {
  const answer = await doctorWhereListGives(status, { detail: 'Not here' }, 'shop', '--json');

  expect(answer).toMatchObject({ code: 3, stderr });
  expect(JSON.parse(answer.stdout)).toEqual(await api.get('/projects/shop/readiness'));
});

it.each([
  [['--accept', 'unknown'], 'has no suggestion unknown'],
  [['--choose', 'Oak'], '--choose needs --accept'],
  [['--accept-all', '--dismiss', 'x'], 'cannot be used with'],
])('refuses %j', async (args, cause) => {
  expect(await doctor('shop', ...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
});

it('accepts them all, each after the sync of the one before', async () => {
  const { stdout, stderr } = await doctor('shop', '--accept-all', '--json');

  const { accepted, suggestions } = JSON.parse(stdout);
  expect(accepted.map(({ title }) => title)).toEqual([
    expect.stringContaining('Deploy to production'),
    expect.stringContaining('Outage'),
  ]);
  expect(stderr).toMatch(/^Accepted: .*: Ops from tickets\n.*dora done.*Accepted: .*dora done/s);
  expect([suggestions, await deploymentsOf('shop')]).toEqual([[], 3]);
});

it('accepts a suggestion only once, even if it comes back', async () => {
  await createProject('again', ['Deploy to production']);

  const { stdout } = await doctorWhereListGives(200, await suggestionsOf('again'), 'again', '--accept-all', '--json');

  expect(JSON.parse(stdout).accepted).toHaveLength(1);
});

it('leaves a question to the user, who ticks its options', async () => {
  await createProject('asked', ['Ash', 'Oak']);
  const [{ id }] = (await suggestionsOf('asked')).questions;

  const all = await doctor('asked', '--accept-all');
  expect([all.stderr, all.stdout]).toEqual([
    'There is no suggestion to accept.\n',
    expect.stringMatching(/\nQuestions.*\[ ] Oak/s),
  ]);
  await doctor('asked', '--accept', id, '--choose', 'Oak');

  expect(await deploymentsOf('asked')).toBe(3);
});

it('dismisses one', async () => {
  await createProject('dismissing', ['Deploy to production']);
  const [{ id, title }] = (await suggestionsOf('dismissing')).suggestions;

  const { stdout } = await doctor('dismissing', '--dismiss', id);

  expect(stdout).toContain(`Dismissed\n  ${title} (id: ${id})`);
  expect((await suggestionsOf('dismissing')).dismissed).toMatchObject([{ id }]);
});

it('has the git service say at its start that git is missing', async () => {
  const service = spawnApp('gitextractor', {
    ...system.environment,
    LEADLINE_LOG_LEVEL: 'info',
    PATH: '/no/such/folder',
  });
  await eventually(() => expect(service.output.stderr).toContain('Ready'), 50_000).finally(() => service.stop());

  expect(service.output.stderr).toMatch(/Cannot run git.*until git is installed.*Ready/s);
});
