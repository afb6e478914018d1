import { applyFile, exportFile } from '@leadline/cli';
import { HttpClient } from '@leadline/contracts';
import { anIssue } from '@leadline/simulator';
import { TOKEN } from '../support/api.fixture';
import { aJira, EDITIONS, failure, incidents, many, system, useJira } from './jira.fixture';

useJira();

const SERVICE_PROJECT = {
  project: { projectName: 'IT Support', isServiceProject: true },
  scope: { projectKey: 'OPS' },
};
const IT_SUPPORT = { type: 'scope', id: 'OPS', data: { projectKey: 'OPS', name: 'IT Support' } };

/** Every page of a list of remote scopes. */
async function pagesOf({ path }, route) {
  const pages = [];
  for (let token; token !== '';) {
    const page = await system.api.get(`${path}/${route}${token ? `&pageToken=${token}` : ''}`);
    pages.push(page.children);
    token = page.nextPageToken;
  }
  return pages;
}
const entriesOf = async (source, route) => (await pagesOf(source, route)).flat();

describe('leadline.yaml', () => {
  it('takes a Jira project by key or name, means the board by a name that both have, and exports both', async () => {
    const { company, server } = await aJira('cloud', [], { project: { projectName: 'Operations' } });
    company.jira.push({ id: 9, projectKey: 'ITS', projectName: 'IT Support', isServiceProject: true, issues: [] });
    const client = new HttpClient(system.api.url, TOKEN);
    const environment = { JIRA_TICKETS_PASSWORD: server.password };
    const apply = (file, prune = false) => applyFile(client, { bytes: Buffer.from(file), environment, prune });

    await apply(
      `connections:
  - name: tickets
    plugin: jira
    endpoint: ${server.url}
    username: ${server.username}
    password: \${JIRA_TICKETS_PASSWORD}
    scopes: [Operations, IT Support, { projectKey: OPS }]
projects:
  - { name: shop, metrics: [], sources: [{ connection: tickets, scopes: [IT Support, OPS] }] }`,
      true,
    );

    const { text } = await exportFile(client);
    expect(text).toMatch(/boardId: 8.*projectKey: ITS.*projectKey: OPS/s);
    expect((await apply(text)).changes).toEqual([]);
    expect(await system.api.sync('shop')).toMatchObject({ status: 'TASK_COMPLETED' });
  });
});

describe.each(EDITIONS)('Jira projects on %s', (edition) => {
  it('offers a Service Management project, which has no board, and finds its incidents without a rule', async () => {
    const issues = [...many(2, { type: '[System] Incident' }), anIssue(3, { type: '[System] Service request' })];
    const { company, server, source, sync, keys } = await aJira(edition, issues, SERVICE_PROJECT);
    company.jira.push({ id: 9, name: 'Web', projectKey: 'WEB', issues: [anIssue(4, { type: 'Incident' })] });

    expect(await entriesOf(source, 'remote-scopes?')).toMatchObject([{ type: 'group', id: 'projects' }, { id: '9' }]);
    expect(await entriesOf(source, 'remote-scopes?groupId=projects')).toMatchObject([IT_SUPPORT, { id: 'WEB' }]);
    expect(await entriesOf(source, 'search-remote-scopes?search=support')).toMatchObject([IT_SUPPORT]);
    expect(await entriesOf(source, 'search-remote-scopes?search=ops')).toMatchObject([IT_SUPPORT]);
    await sync();

    expect(await keys('incidents')).toEqual(['OPS-1', 'OPS-2']);
    expect(await source.rows('boards')).toMatchObject([
      { id: 'jira:JiraBoard:N:OPS', name: 'IT Support', url: `${server.url}/browse/OPS` },
    ]);
  });

  it('pages through the boards and then the projects that a search finds', async () => {
    const { company, source } = await aJira(edition, []);
    for (let id = 100; id < 160; id++) {
      company.jira.push({ id, name: `Team ${id}`, projectKey: `TEAM${id}`, issues: [] });
    }

    const pages = await pagesOf(source, 'search-remote-scopes?search=team');

    expect(pages.map(({ length }) => length)).toEqual([50, 60, 10]);
    expect(new Set(pages.flat().map(({ id }) => id)).size).toBe(120);
    await expect(entriesOf(source, 'remote-scopes?pageToken=next')).rejects.toThrow(/pageToken.*earlier page/);
    await expect(entriesOf(source, 'remote-scopes?groupId=teams')).rejects.toThrow(/groupId.*not a group/);
  });

  it('follows an issue that moves from one project to another', async () => {
    const { company, board, sync, keys, later } = await aJira(edition, incidents(2), SERVICE_PROJECT);
    const web = { id: 9, name: 'Web', projectKey: 'WEB', issues: [anIssue(7, { type: 'Incident' })] };
    company.jira.push(web);
    await sync();

    const [leaving, coming] = [board.issues.shift(), web.issues.shift()];
    web.issues.push({ ...leaving, number: 8, updatedAt: later() });
    board.issues.push({ ...coming, number: 3, updatedAt: later() });
    await sync();

    expect(await keys('incidents')).toEqual(['OPS-2', 'OPS-3']);
  });

  it('works without Jira Software, and keeps the issues of a former board', async () => {
    const { server, source, test, sync, keys } = await aJira(edition, incidents(2));
    await sync();

    server.state.hasSoftware = false;

    expect((await test()).message).toMatch(/only projects.*Jira Software/i);
    expect(await entriesOf(source, 'remote-scopes?')).toMatchObject([{ id: 'projects' }]);
    expect(await entriesOf(source, 'search-remote-scopes?search=ops')).toMatchObject([{ id: 'OPS' }]);
    expect((await sync()).warnings).toEqual([expect.stringMatching(/Board 8 was not collected.*Jira Software/)]);
    expect(await keys('incidents')).toHaveLength(2);
  });

  it('fails for a board or a project that is gone', async () => {
    for (const [options, message] of [
      [{}, /404/],
      [SERVICE_PROJECT, /no project OPS/],
    ]) {
      const { company, source } = await aJira(edition, [], options);
      company.jira.pop();

      expect(await source.sync()).toMatchObject(failure(message));
    }
  });

  it.each([false, true])(
    'names Browse Projects when it is given in no project (administrator: %s)',
    async (isAdministrator) => {
      const { server, test } = await aJira(edition, []);
      server.state.isAdministrator = isAdministrator;
      server.state.hiddenProjects.add('OPS');

      await expect(test()).rejects.toThrow(/Browse Projects/);
    },
  );
});

describe('a Jira scope', () => {
  it('is one board or one project, and stays so', async () => {
    const { source } = await aJira('cloud', [], SERVICE_PROJECT);
    const put = (scope) => system.api.put(`${source.path}/scopes`, { data: [scope] });
    const patch = (changes) => system.api.patch(`${source.path}/scopes/OPS`, changes);

    await expect(put({ name: 'Nothing' })).rejects.toThrow(/boardId.*projectKey/);
    await expect(put({ boardId: 8, projectKey: 'OPS' })).rejects.toThrow(/boardId.*projectKey/);
    await expect(put({ projectKey: '8' })).rejects.toThrow(/projectKey.*such as OPS/);
    await expect(put({ projectKey: 'OPS" OR project = "WEB' })).rejects.toThrow(/projectKey.*such as OPS/);
    await expect(patch({ projectKey: 'WEB' })).rejects.toThrow(/projectKey.*cannot change/);
    expect(await patch({ name: 'Help' })).toMatchObject({ scopeId: 'OPS', name: 'Help' });
    await expect(source.sync({ boardId: 8 })).rejects.toThrow(/boardId.*projectKey/);
    await expect(source.sync({ projectKey: undefined })).rejects.toThrow(/boardId/);
  });
});

describe('a scoped API token', () => {
  it.each(['read:board-scope.admin:jira-software', 'read:jira-work', 'read:jira-user'])(
    'fails the test and the sync without %s, and both name it',
    async (scope) => {
      const { server, source, test } = await aJira('cloud', many(1));
      server.state.missingScopes.add(scope);

      await expect(test()).rejects.toThrow(scope);
      expect(await source.sync()).toMatchObject(failure(scope));
    },
  );

  it.each([/search\/jql/, /approximate-count/, /\/status/, /\/field/, /jql\/parse/, /\/filter\//, /\/issue\//])(
    'fails the test when its narrower scopes leave out %s',
    async (when) => {
      const { server, test } = await aJira('cloud', many(1));
      const body = { code: 401, message: 'Unauthorized; scope does not match' };
      server.faults.inject({ when, answer: { status: 401, body } });

      await expect(test()).rejects.toThrow('read:jira-work');
    },
  );

  it('serves for projects without the scopes of boards, and the test says so', async () => {
    const { server, source, test, sync, keys } = await aJira('cloud', incidents(1), SERVICE_PROJECT);
    server.state.missingScopes.add('read:board-scope:jira-software');

    expect((await test()).message).toMatch(/only projects.*read:board-scope:jira-software/i);
    expect(await entriesOf(source, 'search-remote-scopes?search=IT')).toMatchObject([IT_SUPPORT]);
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-1']);
  });

  it('links to the site, not to the gateway that it must use', async () => {
    const siteUrl = 'https://example.atlassian.net';
    const { source, sync } = await aJira('cloud', many(1), { basePath: '/ex/jira/1324a887', siteUrl });

    await sync();

    expect(await source.lake()).toMatchObject({
      boards: [{ url: `${siteUrl}/secure/RapidBoard.jspa?rapidView=8` }],
      issues: [{ url: `${siteUrl}/browse/OPS-1` }],
    });
  });
});
