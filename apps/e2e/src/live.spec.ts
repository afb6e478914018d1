import { eventually } from '@leadline/testing';
import { apiAt } from './support/api.fixture';
import { JANUARY, releasedRepository } from './support/history.fixture';
import { startSystem } from './support/system.fixture';

let system, api, repository, hook, deliver;

const report = (name) => api.get(`/projects/${name}/dora?${JANUARY}`);
const deployments = async (name) => (await report(name)).deploymentFrequency.deployments;
const runs = async (name) => {
  const { blueprint } = await api.get(`/projects/${name}`);
  return (await api.get(`/blueprints/${blueprint.id}/pipelines`)).pipelines;
};
const settled = (name, count) =>
  eventually(async () => {
    expect(await deployments(name)).toBe(count);
    expect((await runs(name)).filter(({ finishedAt }) => !finishedAt)).toEqual([]);
  });

beforeAll(async () => {
  [system, repository] = await Promise.all([startSystem(), releasedRepository()]);
  ({ api } = system);
  const git = await api.connect('gitextractor', {}, [{ name: 'app', url: repository.path }], { entities: ['CODE'] });
  const { id, apiKey } = await api.post('/plugins/webhook/connections', { name: 'ci' });
  hook = { pluginName: 'webhook', connectionId: id };
  deliver = (key, commitSha, finishedDate) =>
    apiAt(api.url, apiKey.apiKey).post(`/plugins/webhook/connections/${id}/deployments`, {
      id: key,
      startedDate: finishedDate,
      finishedDate,
      deploymentCommits: [{ repoUrl: 'https://git.example.com/app.git', commitSha }],
    });
  await api.createProject('shop', [git, hook]);
  await api.createProject('bare', [hook]);
});
afterAll(() => Promise.all([system.stop(), repository.remove()]));

describe('a delivery', () => {
  let head;

  it('moves every project that holds its connection, and fetches git for a commit that is new', async () => {
    await deliver(
      'first',
      await repository.commit({ message: 'Base', date: '2026-01-20T08:00:00Z' }),
      '2026-01-20T09:00:00Z',
    );
    await settled('shop', 1);
    head = await repository.commit({ message: 'Next', date: '2026-01-21T08:00:00Z' });
    await deliver('second', head.slice(0, 10), '2026-01-21T11:00:00Z');
    await Promise.all([settled('shop', 2), settled('bare', 2)]);
    expect((await report('shop')).leadTime).toMatchObject({ changes: 1, p50Seconds: 3 * 3600 });
  });

  it('fetches nothing for a commit that is known', async () => {
    await deliver('third', head, '2026-01-22T11:00:00Z');
    await settled('shop', 3);
    const [{ id, trigger }] = await runs('shop');
    const { plan } = await api.get(`/pipelines/${id}`);
    expect([trigger, ...plan.flat().map(({ plugin }) => plugin)]).toEqual(['delivery', 'refdiff', 'dora']);
  });

  it('shares its recomputation with a burst, which does not bury the list of runs', async () => {
    const [before] = await runs('shop');
    await Promise.all(
      Array.from({ length: 200 }, (_, index) => deliver(`burst-${index}`, head, '2026-01-23T11:00:00Z')),
    );
    await settled('shop', 203);
    const after = await runs('shop');
    expect(after[0].id - before.id).toBeLessThan(40);
    // When the last was added, one had ended, one was running, and at most two waited: with a fetch, and without.
    expect(after.filter(({ trigger }) => trigger === 'delivery').length).toBeLessThanOrEqual(4);
  });

  it('still counts when the repository cannot be fetched', async () => {
    await repository.remove();
    await deliver('last', 'f'.repeat(40), '2026-01-24T11:00:00Z');
    await settled('shop', 204);
    expect((await runs('shop'))[0]).toMatchObject({
      status: 'TASK_PARTIAL',
      message: expect.stringContaining('gitextractor'),
    });
  });
});
