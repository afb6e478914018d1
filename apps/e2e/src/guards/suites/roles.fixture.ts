import { apiAt } from '../../support/api.fixture';
import { operations, stage } from '../stage/stage.fixture';

describe('a caller who is limited to one project', () => {
  let own, other, editor, ownRun, otherRun, handWritten;

  async function createTeam(name) {
    const { id: connectionId } = await stage.api.post('/plugins/webhook/connections', { name: `${name} hook` });
    const scopes = [{ name: `${name} code`, url: stage.repository.path }];
    const connections = [await stage.api.connect('gitextractor', {}, scopes), { pluginName: 'webhook', connectionId }];
    const { blueprint } = await stage.api.createProject(name, connections);
    return { name, id: blueprint.id, connections, run: await stage.api.sync(name) };
  }

  beforeAll(async () => {
    [own, other] = await Promise.all([createTeam('ours'), createTeam('Theirs')]);
    [ownRun, otherRun] = [own.run.id, other.run.id];
    const plan = [[{ plugin: 'dora', options: { projectName: other.name } }]];
    handWritten = (await stage.api.post('/pipelines', { name: 'Theirs by hand', plan })).id;
    const { token } = await stage.api.post('/tokens', { name: 'limited', role: 'editor', projects: [own.name] });
    editor = apiAt(stage.api.url, token);
  });

  const filled = (path, name, id, run) =>
    path
      .replace('{name}', name)
      .replace('{pluginName}', 'dora')
      .replace(/^(\/blueprints)\/\{id\}/, `$1/${id}`)
      .replace(/^(\/pipelines)\/\{id\}/, `$1/${run}`)
      .replace(/\{\w+\}/g, '1');

  it('reads all of its own, and finds no word of another in any answer', async () => {
    const reads = (await operations()).filter(
      ({ method, 'x-access': access }) => method === 'GET' && access === 'viewer',
    );
    expect(reads.length).toBeGreaterThan(20);

    for (const { path } of reads) {
      const answer = await editor.get(filled(path, own.name, own.id, ownRun));
      expect([path, JSON.stringify(answer)]).toEqual([path, expect.not.stringContaining('Theirs')]);
    }
  });

  it('finds only its own in lists, counts and totals, whatever its query says', async () => {
    for (const query of ['', '?caller=', '?caller[role]=admin&caller[name]=a', '?caller={"projectIds":null}']) {
      const [projects, blueprints, runs, overview] = await Promise.all(
        ['/projects', '/blueprints', '/pipelines', '/rest/dora/overview'].map((path) => editor.get(path + query)),
      );
      expect([projects.count, blueprints.count, overview.count]).toEqual([1, 1, 1]);
      expect(runs.count).toBe((await stage.api.get(`/pipelines?blueprintId=${own.id}`)).count);
      expect(overview.totals.deploymentFrequency.projects).toBe(1);
    }
    expect((await editor.get(`/pipelines?blueprintId=${other.id}`)).count).toBe(0);
    expect((await editor.get('/dora/overview?keyword=Theirs')).count).toBe(0);
  });

  it('gets for another project exactly what it gets for none, on every route', async () => {
    const routes = (await operations()).filter(({ path }) => /^\/(projects|blueprints|pipelines)\/\{/.test(path));
    expect(routes.length).toBeGreaterThan(30);

    for (const { method, path } of routes) {
      const answerFor = async (name, id, run) => {
        const { status, body } = await editor.send(
          method,
          filled(path, name, id, run),
          method === 'GET' ? undefined : {},
        );
        return [method, path, status, body.detail?.replace(name, 'NAME').replace(/ \d+$/, ' ID')];
      };
      const missing = await answerFor('Nobody', 9999, 9999);
      expect([403, 404]).toContain(missing[2]);
      expect(await answerFor(other.name, other.id, otherRun)).toEqual(missing);
      expect(await answerFor(other.name, other.id, handWritten)).toEqual(missing);
    }
  });

  it('changes and syncs its own, but cannot learn of a name by renaming', async () => {
    const { name, description, metrics, blueprint } = await editor.get(`/projects/${own.name}`);
    await editor.patch(`/projects/${name}`, { name, metrics, blueprint, description: `${description} Edited` });
    expect(await editor.sync(name)).toMatchObject({ status: 'TASK_COMPLETED' });

    for (const taken of [other.name, 'free']) {
      const { status, body } = await editor.send('PATCH', `/projects/${name}`, { name: taken });
      expect([status, body.detail]).toEqual([403, 'Only an admin can rename a project']);
    }
  });

  it('attaches no scope that it was not given, whether or not that exists', async () => {
    const unknown = {
      pluginName: 'gitextractor',
      connectionId: own.connections[0].connectionId,
      scopes: [{ scopeId: 'x' }],
    };
    for (const connection of [...other.connections, unknown, { pluginName: 'webhook', connectionId: 9999 }]) {
      const changes = { connections: [connection] };
      for (const [path, body] of [
        [`/blueprints/${own.id}`, changes],
        [`/projects/${own.name}`, { blueprint: changes }],
      ]) {
        const answer = await editor.send('PATCH', path, body);
        expect([answer.status, answer.body.detail]).toEqual([403, expect.stringMatching(/^Only an admin can add /)]);
      }
    }
  });

  it("cannot aim a plugin at another project, or a connection's secret at another host, through a metric's options", async () => {
    const options = [
      ['gitextractor', { url: stage.other.url, connectionId: own.connections[0].connectionId }],
      ['gitlab', { connectionId: 1, endpoint: stage.other.url }],
      ['refdiff', { projectName: other.name }],
      ['dora', { projectName: other.name }],
    ];
    for (const [pluginName, pluginOption] of options) {
      const { status } = await editor.send('PATCH', `/projects/${own.name}`, {
        metrics: [{ pluginName, pluginOption }],
      });
      expect([pluginName, status]).toEqual([pluginName, 400]);
    }
  });

  it('cannot cancel a hand-written plan, even as an editor of every project', async () => {
    const { token } = await stage.api.post('/tokens', { name: 'unlimited', role: 'editor' });

    expect((await apiAt(stage.api.url, token).send('DELETE', `/pipelines/${handWritten}`)).status).toBe(403);
  });

  it('keeps its project through a rename, and gets no new one of the old name', async () => {
    await stage.api.patch(`/projects/${own.name}`, { name: 'renamed' });
    await stage.api.createProject(own.name, []);
    const names = async () => (await editor.get('/projects')).projects.map(({ name }) => name);
    expect(await names()).toEqual(['renamed']);

    await stage.api.delete('/projects/renamed');

    expect(await names()).toEqual([]);
    expect((await editor.get('/pipelines')).count).toBe(0);
    expect(await stage.api.get('/tokens')).toContainEqual(expect.objectContaining({ name: 'limited', projects: [] }));
  });
});
