import { createDatabase, runSql } from '@leadline/testing';
import { Lake } from '../lake';

let url;
let lake;

beforeAll(async () => {
  url = await createDatabase();
  lake = await Lake.open(url);
  await runSql(
    url,
    `set search_path = lake;
     insert into commits values
       ('a', E'Start\\r\\n\\nWhy', 'Ada', 'ada@example.com', '1970-01-01 00:00:01Z', now(), '{}', '{}', '{api/main.go}'),
       ('b', 'Undo', 'Bo', 'bo@example.com', now(), now(), '{a}', '{x,y}', '{api-docs/index.md,Makefile}'),
       ('m', 'Merge', 'Bo', 'bo@example.com', now(), now(), '{}', '{}', '{}');
     insert into commit_parents values ('b', 'a'), ('m', 'a'), ('m', 'b');
     insert into repo_commits values ('app', 'a'), ('app', 'b'), ('app', 'm'), ('fork', 'a'), ('other', 'b');
     insert into repo_commits select 'large', n from generate_series(1, 10001) n;
     insert into refs values ('app:v1', 'app', 'refs/tags/v1', 'TAG', 'a'), ('app:main', 'app', 'refs/heads/main', 'BRANCH', 'm');

     insert into cicd_deployments
       (id, cicd_scope_id, name, result, finished_date, deployment_key, origin, environment, original_environment) values
       ('web', 'ci', 'deploy-web', 'SUCCESS', '2026-01-02Z', '1', 'JOB', 'PRODUCTION', null),
       ('api', 'ci', 'release', 'SUCCESS', '2026-01-01Z', '2', 'RECORD', 'PRODUCTION', 'api-eu'),
       ('failed', 'ci', 'deploy-web', 'FAILURE', '2026-01-03Z', '3', 'JOB', 'PRODUCTION', null),
       ('foreign', 'other', 'deploy-web', 'SUCCESS', '2026-01-03Z', '4', 'JOB', 'PRODUCTION', null);
     insert into cicd_deployment_commits values ('api', 'b'), ('api', 'a');

     insert into pull_requests
       (id, base_repo_id, pull_request_key, title, status, author_is_bot, labels, created_date, merged_date) values
       ('merged', 'app', '1', 'One', 'MERGED', false, '{ui}', now(), now()),
       ('open', 'app', '2', 'Two', 'OPEN', false, '{}', now(), null);
     insert into pull_request_commits values ('merged', 'b', '1970-01-01 00:00:02Z');
     insert into pull_request_comments values ('c', 'merged', 'REVIEW', 'Cy', false, '1970-01-01 00:00:03Z');`,
  );
  const common = { title: '', type: 'INCIDENT', status: 'TODO', originalStatus: 'New', createdDate: new Date() };
  const incident = (id, labels, components) => ({ ...common, id, issueKey: id, labels, components });
  await lake.tickets.save('ops', [incident('i1', ['sev1'], ['web']), incident('i2', ['sev2'], ['web', 'api'])]);
  await lake.tickets.save('all', [incident('i1', ['sev1'], ['web'])]);
});

afterAll(() => lake.close());

const ids = (rows) => rows.map(({ id }) => id);

describe('history', () => {
  async function visited(repoIds) {
    const commits = [];
    await lake.history.eachCommit(repoIds, (commit) => commits.push({ ...commit, parents: commit.parents.toSorted() }));
    return commits.sort((a, b) => a.sha.localeCompare(b.sha));
  }

  it('visits a commit once, with its parents and the repositories that hold it', async () => {
    expect(await visited(['fork', 'app'])).toEqual([
      { sha: 'a', repoIds: ['app', 'fork'], parents: [] },
      { sha: 'b', repoIds: ['app'], parents: ['a'] },
      { sha: 'm', repoIds: ['app'], parents: ['a', 'b'] },
    ]);
  });

  it('reads past the first page', async () => {
    expect(await visited(['large'])).toHaveLength(10_001);
  });

  it.each([
    [['A', 'v1', '1', 'refs/tags/v1'], true],
    [['a', 'c'], false],
    [['v2'], false],
    [['main'], false],
    [['1.0'], false],
  ])('holds all of %j: %s', async (names, expected) => {
    expect(await lake.history.holdsAll(names)).toBe(expected);
  });

  it('reads tags and subjects', async () => {
    expect(await lake.history.tags('app')).toEqual([{ id: 'app:v1', name: 'v1', commitSha: 'a' }]);
    expect([...(await lake.history.subjects(['a']))]).toEqual([['a', 'Start']]);
  });
});

describe('paths', () => {
  const select = (filters) =>
    lake.paths.select(Object.entries(filters).map(([rowId, paths]) => ({ table: 'repos', rowId, filter: { paths } })));

  it.each([
    [['api'], ['a']],
    [['./api//'], ['a']],
    [
      ['/api/main.go', 'Makefile'],
      ['a', 'b'],
    ],
    [['/'], ['a', 'b']],
    [['ap', 'API', 'a%', 'ap_', 'main.go', '[a]pi', '{api,b}'], []],
    [['api/**'], ['a']],
    [['**/*.go'], ['a']],
    [['*/main.g?'], ['a']],
    [['**/Makefile'], ['b']],
    [['**.md'], ['b']],
    [['api*'], ['a', 'b']],
    [['*.go', '*/Makefile', 'api?main.go', '**/ain.go', 'a.i/*', '(api)/*', '[a]pi/*', '*\\'], []],
    [Array.from({ length: 1000 }, (_, index) => `**/${index || 'api'}/**/*.go`), ['a']],
  ])('filter %# is touched by its commits', async (paths, shas) => {
    expect((await select({ app: paths })).touching).toEqual(new Map([['app', new Set(shas)]]));
  });

  it("are looked for in a scope's own commits, or in the project's if it has none", async () => {
    const { touching } = await select({ app: undefined, fork: ['Makefile'], webhook: ['Makefile'] });
    expect(Object.fromEntries(touching)).toEqual({ fork: new Set(), webhook: new Set(['b']) });
  });

  it('are not read without a filter', async () => {
    expect(await select({ app: [], fork: undefined })).toBeUndefined();
  });
});

describe('activity', () => {
  it.each([
    [undefined, ['api', 'web']],
    [{ deployments: 'web$' }, ['web']],
    [{ deployments: '^api-' }, ['api']],
  ])('narrows deployments by %j', async (filter, expected) => {
    expect(ids(await lake.activity.deployments([{ table: 'cicd_scopes', rowId: 'ci', filter }]))).toEqual(expected);
  });

  it.each([
    [{ labels: [] }, ['i1', 'i2']],
    [{ labels: ['sev1', 'sev0'] }, ['i1']],
    [{ components: ['api'] }, ['i2']],
    [{ labels: ['sev1'], components: ['api'] }, []],
  ])('narrows incidents by %j', async (filter, expected) => {
    expect(ids(await lake.activity.incidents([{ table: 'boards', rowId: 'ops', filter }]))).toEqual(expected);
  });

  it('reads an incident of two boards once', async () => {
    const scopes = ['ops', 'all'].map((rowId) => ({ table: 'boards', rowId }));
    expect(ids(await lake.activity.incidents(scopes))).toEqual(['i1', 'i2']);
  });

  it('reads merged pull requests with their commits and comments', async () => {
    expect(await lake.activity.mergedPullRequests([{ table: 'repos', rowId: 'app' }])).toMatchObject([
      { id: 'merged', commits: [{ sha: 'b', authoredAt: 2000 }], comments: [{ authorName: 'Cy', createdAt: 3000 }] },
    ]);
  });
});

describe('what refdiff stores', () => {
  const exists = () => Promise.resolve();
  const rollbacks = [{ deploymentId: 'd2', rolledBackId: 'd1' }];
  const shipping = (deployments, more = []) => ({
    commits: Object.entries(deployments).map(([commitSha, deploymentId]) => ({
      commitSha,
      deploymentId,
      inBaseline: false,
    })),
    rollbacks: more,
    copies: [],
    trace: { pass: 'first', revision: [], deployments: 1 },
  });
  async function read(projectId) {
    const commits = [];
    await lake.history.eachProjectCommit(projectId, ['app'], (commit) => commits.push(commit));
    return commits;
  }
  const shippers = async (projectId) => (await read(projectId)).map(({ deploymentId }) => deploymentId);

  it("replaces one project's shipments and leaves another's", async () => {
    await lake.shipments.replace(1, shipping({ a: 'd1', b: 'd1' }, rollbacks), exists);
    await lake.shipments.replace(2, shipping({ a: 'e1' }, rollbacks), exists);
    await lake.shipments.replace(1, shipping({ b: 'd2', m: 'd3' }), exists);
    expect(await read(1)).toMatchObject([
      { sha: 'a', deploymentId: null, authoredAt: 1000, isMerge: false, pickedShas: [] },
      { sha: 'b', deploymentId: 'd2', isMerge: false, revertedShas: ['a'], pickedShas: ['x', 'y'] },
      { sha: 'm', deploymentId: 'd3', isMerge: true },
    ]);
    expect(await shippers(2)).toEqual(['e1', null, null]);
    expect([await lake.shipments.rollbacks(1), await lake.shipments.rollbacks(2)]).toEqual([[], rollbacks]);
  });

  it('keeps nothing of a project that is deleted during a write or before it', async () => {
    const rows = shipping({ a: 'd1' }, rollbacks);
    let dropped;
    await lake.shipments.replace(3, rows, async () => void (dropped = lake.shipments.drop(3)));
    await dropped;
    await expect(lake.shipments.replace(3, rows, () => Promise.reject(new Error('Gone')))).rejects.toThrow('Gone');
    expect([await shippers(3), await lake.shipments.rollbacks(3)]).toEqual([[null, null, null], []]);
  });

  it("replaces a repository's diffs", async () => {
    const tag = (commitSha) => ({ id: `tag-${commitSha}`, commitSha });
    await lake.tagDiffs.replace('app', [{ older: tag('a'), newer: tag('m'), commitShas: ['b', 'm'] }]);
    await lake.tagDiffs.replace('app', [{ older: tag('a'), newer: tag('b'), commitShas: ['b'] }]);
    expect(await runSql(url, 'select old_commit_sha, new_commit_sha, commit_sha from lake.commits_diffs')).toEqual([
      { old_commit_sha: 'a', new_commit_sha: 'b', commit_sha: 'b' },
    ]);
  });
});
