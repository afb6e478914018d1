import { PLUGINS } from '@leadline/cli';
import { eventually, GitRepository } from '@leadline/testing';
import { apiAt, VIEWER_TOKEN } from './support/api.fixture';
import { JANUARY } from './support/history.fixture';
import { startSystem } from './support/system.fixture';

const HOUR = 3600;
const NEEDED = ['webhook', 'gitextractor', 'refdiff', 'dora'];
const at = (day, hour) => new Date(Date.UTC(2026, 0, day, hour));

let system, git, hook, repository, head;
let name = 'shop';

const path = (end = '') => `/projects/${name}/dora${end}`;
const report = () => system.api.get(`${path()}?${JANUARY}`);
const rows = async (kind, query = '') => (await system.api.get(`${path(`/${kind}`)}?${JANUARY}&${query}`)).items;
const row = async (kind, key) => (await rows(kind)).find((item) => item.key === key || item.title === key);
const titles = async (kind, query?) => (await rows(kind, query)).map(({ title }) => title);
const correct = (action, { id }, more = {}) =>
  system.api.post(path('/corrections'), { action, recordId: id, reason: `Why ${action}`, ...more });
const reaches = (numbers) => eventually(async () => expect(await report()).toMatchObject(numbers), 30_000);
const deliver = (route, body) => system.api.post(`/plugins/webhook/connections/${hook.connectionId}/${route}`, body);
const deploy = (id, finishedDate, commitSha) =>
  deliver('deployments', { id, startedDate: finishedDate, finishedDate, commitSha });
const commit = (message, date, more = {}) =>
  git.commit({ message, date, files: { [`app/${message}`]: message }, ...more });
async function synced(options?) {
  await eventually(async () => expect(await system.sql('select from webhook.records where pending')).toEqual([]));
  expect(await system.api.sync(name, options)).toMatchObject({ status: 'TASK_COMPLETED' });
}

beforeAll(async () => {
  [system, git] = await Promise.all([
    startSystem({ plugins: PLUGINS.filter((plugin) => NEEDED.includes(plugin.name)) }),
    GitRepository.create(),
  ]);
  const { id } = await system.api.post('/plugins/webhook/connections', { name: 'ci' });
  hook = { pluginName: 'webhook', connectionId: id };
  await deploy('d1', at(2, 9), await commit('Begin', at(2, 8)));
  await commit('Import', at(1, 9));
  await deploy('d2', at(5, 9), await commit('Cart', at(5, 8)));
  await deploy('d3', at(6, 9), await commit('Total', at(6, 7)));
  await deploy('d4', at(7, 9), (head = await commit('Tax', at(7, 6))));
  await deploy('d5', at(8, 9), head);
  for (const [issueKey, day] of [
    ['OPS-1', 6],
    ['OPS-2', 7],
    ['OPS-3', 8],
  ]) {
    await deliver('issues', {
      issueKey,
      title: issueKey,
      status: 'DONE',
      createdDate: at(day, 10),
      resolutionDate: at(day, 11),
    });
  }
  repository = await system.api.connect('gitextractor', {}, [{ name: 'app', url: git.path }], { entities: ['CODE'] });
  await system.api.createProject(name, [repository, hook]);
  await synced();
});
afterAll(() => Promise.all([system.stop(), git.remove()]));

it('takes an empty repository for the group that has none', async () => {
  const countOf = async (query) => (await rows('deployments', query)).length;

  expect(await Promise.all(['failed=', 'repository=app', 'repository='].map(countOf))).toEqual([5, 5, 0]);
});

describe('waiting changes', () => {
  const request = (id, displayTitle, day, more) =>
    deliver('pull_requests', { id, pullRequestKey: id, displayTitle, createdDate: at(day, 9), ...more });
  let search;

  it('are the commits of the deployed branch, oldest first, without those of bots and other branches', async () => {
    await git.branch('topic', await commit('Unmerged', at(9, 1)));
    search = await commit('Search', at(10, 9), { parents: [head] });
    await commit('Bump', at(10, 10), { author: 'renovate[bot]' });
    await commit('=Manual', at(9, 9), { files: { 'docs/manual': 'Read' } });
    await synced();

    const { count, items } = await apiAt(system.api.url, VIEWER_TOKEN).get(path('/waiting?pageSize=1&page=2'));
    expect([count, items]).toMatchObject([
      2,
      [{ id: search, title: 'Search', state: 'committed', repository: 'app', mergedAt: null }],
    ]);
    expect(Math.abs(items[0].ageSeconds - (Date.now() - +at(10, 9)) / 1000)).toBeLessThan(60);
    expect(await system.api.get(path('/waiting?format=csv'))).toMatch(/"key".*\r\n.*"'=Manual".*\r\n.*"Search"/);
  });

  it('include open pull requests, but no closed or excluded one, and follow the paths', async () => {
    await request(1, 'Open', 3, { headCommitSha: await git.git(['rev-parse', 'topic']) });
    await request(2, 'Closed', 3, { closedDate: at(4, 9) });
    await request(3, 'Of a bot', 3, { authorName: 'dependabot' });
    await request(4, 'Chore', 4, { labels: ['chore'] });
    await request(5, 'Deployed before its merge', 4, { headCommitSha: head });
    await eventually(async () => expect(await titles('waiting')).toEqual(['Open', 'Chore', '=Manual', 'Search']));

    const narrowed = { ...repository, scopes: [{ ...repository.scopes[0], filter: { paths: ['app'] } }] };
    await system.api.createProject('narrow', [narrowed, hook], { excludeLabels: ['chore'] });
    await eventually(async () =>
      expect((await system.api.get('/projects/narrow/dora/waiting')).items).toMatchObject([
        { title: 'Open' },
        { title: 'Search' },
      ]),
    );
    await system.api.delete('/projects/narrow');
  });

  it('are merged pull requests where those land, until they are excluded or gone', async () => {
    await request(1, 'Open', 3, { mergedDate: at(11, 9), mergeCommitSha: search });
    await eventually(async () =>
      expect(await rows('waiting')).toMatchObject([
        { state: 'merged', mergedAt: at(11, 9).toISOString() },
        { state: 'open' },
      ]),
    );
    expect(await titles('waiting', 'state=open')).toEqual(['Chore']);

    const { id } = await correct('excludeChange', await row('waiting', 'Chore'));
    await eventually(async () =>
      expect([await titles('waiting'), await titles('waiting', 'excluded=true')]).toEqual([['Open'], ['Chore']]),
    );
    await system.api.delete(path(`/corrections/${id}`));
    await system.api.delete(`/plugins/webhook/connections/${hook.connectionId}/pull_requests/1`);
    await eventually(async () => expect(await titles('waiting')).toEqual(['Chore', '=Manual', 'Search']));
  });
});

describe('corrections', () => {
  const UNCORRECTED = {
    leadTime: { changes: 4, p90Seconds: 96 * HOUR },
    changeFailureRate: { failedDeployments: 3 },
    recoveryTime: { p90Seconds: 2 * HOUR },
  };
  const CORRECTED = {
    leadTime: { changes: 3, p90Seconds: 3 * HOUR },
    changeFailureRate: { failedDeployments: 2 },
    recoveryTime: { p50Seconds: HOUR, p90Seconds: 26 * HOUR },
    caveats: [],
  };

  async function expectCorrected() {
    await reaches(CORRECTED);
    expect((await rows('corrections')).map(({ status }) => status)).toEqual(Array(5).fill('applied'));
  }

  it('are refused with the cause', async () => {
    await reaches(UNCORRECTED);
    const [{ id: d5 }, { id: incident }] = [await row('deployments', 'd5'), await row('incidents', 'OPS-1')];
    for (const [body, detail] of [
      [{ action: 'markFine', recordId: d5, reason: undefined }, 'reason: is required'],
      [{ action: 'markFine', recordId: d5, reason: ' ' }, 'reason: must not be blank'],
      [{ action: 'markFine', recordId: incident }, 'recordId: is not the id of any deployment'],
      [{ action: 'reassignIncident', recordId: incident }, 'deploymentId: is required'],
      [
        { action: 'reassignIncident', recordId: incident, deploymentId: d5 },
        'deploymentId: finished after the incident',
      ],
      [{ action: 'markFailed', recordId: d5, recoveredAt: at(1, 0) }, 'recoveredAt: is before the deployment'],
    ]) {
      const answer = await system.api.send('POST', path('/corrections'), { reason: 'Why', ...body });
      expect([answer.status, answer.body.detail]).toEqual([400, expect.stringContaining(detail)]);
    }
    const body = { action: 'markFine', recordId: d5, reason: 'Why' };
    expect((await apiAt(system.api.url, VIEWER_TOKEN).send('POST', path('/corrections'), body)).status).toBe(403);
  });

  it('change the numbers by themselves, also of a change that the checkpoint covers', async () => {
    await correct('reassignIncident', await row('incidents', 'OPS-1'), {
      deploymentId: (await row('deployments', 'd2')).id,
    });
    await correct('dismissIncident', await row('incidents', 'OPS-2'));
    await correct('markFine', await row('deployments', 'd5'));
    await correct('markFailed', await row('deployments', 'd1'), { recoveredAt: at(2, 10) });
    await correct('excludeChange', await row('changes', 'Import'));
    await expectCorrected();
    expect((await system.api.get('/pipelines?trigger=correction')).count).toBeGreaterThan(0);
    await expect(correct('markFailed', await row('deployments', 'd5'))).rejects.toThrow(/409.*Undo that first/);
  });

  it('show on their rows and in the SQL views', async () => {
    const shown = (action) => ({ correction: { action, reason: `Why ${action}`, status: 'applied' } });
    expect(await rows('incidents')).toMatchObject([
      { key: 'OPS-3', deploymentKey: null, correction: null },
      { deploymentKey: 'd2', ...shown('reassignIncident') },
    ]);
    expect(await rows('incidents', 'dismissed=true')).toMatchObject([{ key: 'OPS-2', ...shown('dismissIncident') }]);
    expect(await rows('changes', 'excluded=true')).toMatchObject([{ title: 'Import', ...shown('excludeChange') }]);
    expect(await row('deployments', 'd1')).toMatchObject({
      causes: [{ signal: 'correction' }],
      ...shown('markFailed'),
    });
    expect(await row('deployments', 'd2')).toMatchObject({ changes: 1 });
    expect(
      await system.sql(`select array(select key from reports.deployments where failed order by 1) as failed,
        array(select title from reports.changes order by 1) as changes, array(select key from reports.incidents order by 1) as incidents,
        array(select title from reports.waiting_changes order by started_at) as waiting,
        array(select reason from reports.corrections join reports.deployments on deployments.deployment_id = record_id order by 1) as reasons`),
    ).toEqual([
      {
        failed: ['d1', 'd2'],
        changes: ['Cart', 'Tax', 'Total'],
        incidents: ['OPS-1', 'OPS-3'],
        waiting: ['Chore', '=Manual', 'Search'],
        reasons: ['Why markFailed', 'Why markFine'],
      },
    ]);
  });

  it('survive an ordinary sync and a full one', async () => {
    await synced();
    await expectCorrected();
    await synced({ fullSync: true });
    await expectCorrected();
  });

  it('survive a rename, and do not pass to a new project with the old name', async () => {
    await system.api.patch('/projects/shop', { name: (name = 'till') });
    await system.api.createProject('shop', [repository, hook]);
    await synced();
    await expectCorrected();
    await eventually(async () =>
      expect(await system.api.get(`/projects/shop/dora?${JANUARY}`)).toMatchObject(UNCORRECTED),
    );
    const [{ id }] = await rows('corrections');
    expect((await system.api.send('DELETE', `/projects/shop/dora/corrections/${id}`)).status).toBe(404);
    await system.api.delete('/projects/shop');
  });

  it('survive an upgrade that calculates everything again', async () => {
    await eventually(async () =>
      expect(await system.sql(`select from project.rule_versions where applied ? 'dora'`)).toHaveLength(1),
    );
    await system.sql(`update dora.projects set basis = null; delete from dora.deployments; delete from dora.changes; delete from dora.months;
      update project.rule_versions set applied = applied || '{"dora": 1}', check_at = now()`);
    await expectCorrected();
    expect((await system.api.get('/pipelines?trigger=upgrade')).count).toBeGreaterThan(0);
  });

  it('are called stale while their recalculation cannot start, which even a restart does not lose', async () => {
    await system.sql('alter table project.outbox add constraint broken check (false) not valid');
    const { id } = await correct('excludeChange', await row('changes', 'Tax'));
    await system.sql(`update dora.corrections set created_at = now() - interval '1 minute' where id = $1`, [id]);
    await system.restart();
    expect(await row('changes', 'Tax')).toMatchObject({ correction: { status: 'pending' } });
    expect((await report()).caveats).toContainEqual({
      metric: 'leadTime',
      code: 'staleData',
      text: 'A correction is not included yet.',
    });

    await system.sql('alter table project.outbox drop constraint broken');
    await reaches({ leadTime: { changes: 2 }, caveats: [] });
    await system.api.delete(path(`/corrections/${id}`));
    await expectCorrected();
  });

  it('say when their record is gone, and apply again when it is back', async () => {
    const without = (connections) => system.api.patch(`/projects/${name}`, { blueprint: { connections } });
    await without([]);
    await eventually(async () =>
      expect(await rows('corrections')).toMatchObject(Array(5).fill({ status: 'recordMissing' })),
    );
    expect((await rows('corrections'))[0].record.title).toBe('Import');
    await without([repository, hook]);
    await expectCorrected();
  });

  it('can be undone', async () => {
    for (const { id } of await rows('corrections')) await system.api.delete(path(`/corrections/${id}`));
    await reaches(UNCORRECTED);
    expect(await rows('corrections')).toEqual([]);
  });

  it('go with their project', async () => {
    await correct('markFine', await row('deployments', 'd5'));
    await system.api.delete(`/projects/${name}`);
    await eventually(async () =>
      expect(await system.sql('select from dora.corrections union all select from dora.waiting')).toEqual([]),
    );
  });
});
