import { anIssue } from '@leadline/simulator';
import fc from 'fast-check';
import { aJira, failure, incidents, many, SEARCH, system, useJira } from './jira.fixture';

useJira();

describe.each([
  { edition: 'cloud', title: 'Cloud', firstRequests: 15, idleRequests: 8, seed: 1 },
  { edition: 'dataCenter', title: 'Data Center', firstRequests: 6, idleRequests: 8, seed: 2 },
])('Jira $title', ({ edition, title, firstRequests, idleRequests, seed }) => {
  it('tests a connection, and says what is wrong', async () => {
    const { server, test: attempt } = await aJira(edition, [], { basePath: '/jira' });

    expect(await attempt()).toEqual({ success: true, message: `Signed in to Jira ${title} as Reader` });
    await expect(attempt({ username: server.username, password: 'wrong' })).rejects.toThrow(/credentials were refused/);
    await expect(attempt({ endpoint: server.url.replace('/jira', '') })).rejects.toThrow(/Nothing is at this address/);
    server.faults.inject({ when: /project/, answer: { status: 403 } });
    await expect(attempt()).rejects.toThrow(/Browse Projects/);
    server.faults.inject({ answer: { status: 200, body: '<html>Log in</html>' } });
    await expect(attempt()).rejects.toThrow(/Check the endpoint/);
  });

  it('browses and searches boards', async () => {
    const { company, source } = await aJira(edition, []);
    for (let id = 100; id < 160; id++) company.jira.push({ id, name: `Team ${id}`, projectKey: `T${id}`, issues: [] });

    const first = await system.api.get(`${source.path}/remote-scopes`);
    const second = await system.api.get(`${source.path}/remote-scopes?pageToken=${first.nextPageToken}`);
    const found = await system.api.get(`${source.path}/search-remote-scopes?search=operat`);

    expect([first.children.length, second.children.length, second.nextPageToken]).toEqual([51, 11, '']);
    expect(found.children).toMatchObject([{ type: 'scope', id: '8', data: { boardId: 8, name: 'Operations' } }]);
  });

  it('stores issues under a sub-path, unusual ones included', async () => {
    const long = '障'.repeat(1000);
    const outage = { type: 'Incident', priority: 'Highest', labels: ['sev1', 'db'], components: ['checkout'] };
    const { server, source, sync } = await aJira(
      edition,
      [
        anIssue(1, outage),
        anIssue(2, { id: 2147483648, title: 'a\0b', status: 'open', resolvedAt: null }),
        anIssue(3, { id: 9007199254740993n, title: long, labels: [long], status: 'inProgress', resolvedAt: null }),
        anIssue(4, { resolvedAt: new Date('2024-01-01') }),
        anIssue(5, { resolvedAt: new Date('0001-01-01') }),
        anIssue(6, { createdAt: new Date('0001-01-01') }),
      ],
      { basePath: '/jira' },
    );

    const { warnings } = await sync();

    const lake = await source.lake();
    const issue = (number) => lake.issues.find((row) => row.issue_key === `OPS-${number}`);
    expect(lake.boards).toMatchObject([{ id: 'jira:JiraBoard:N:8', name: 'Operations' }]);
    expect(lake.incidents).toMatchObject([
      { url: `${server.url}/browse/OPS-1`, severity: 'Highest', labels: ['sev1', 'db'], components: ['checkout'] },
    ]);
    expect(issue(1)).toMatchObject({ type: 'INCIDENT', status: 'DONE', original_status: 'Closed', resolution: 'Done' });
    expect(new Date(issue(1).created_date)).toEqual(anIssue(1).createdAt);
    expect(new Date(issue(1).resolution_date)).toEqual(anIssue(1).resolvedAt);
    expect(issue(2)).toMatchObject({ id: 'jira:JiraIssue:N:2147483648', status: 'TODO', type: null });
    expect(issue(2).title).toMatch(/^a[^\0]?b$/);
    expect(issue(3)).toMatchObject({ id: 'jira:JiraIssue:N:9007199254740993', title: long, status: 'IN_PROGRESS' });
    expect([issue(4).resolution_date, issue(5).resolution_date]).toEqual([null, null]);
    expect(warnings).toEqual([
      expect.stringMatching(/OPS-5 is done/),
      expect.stringMatching(/1 record was left out.*300006/),
    ]);
  });

  it('keeps to its request budgets, and counts a larger board rather than list it', async () => {
    const { board, sync, keys, later } = await aJira(edition, many(1000), { rules: { incidentJql: 'labels = sev1' } });

    expect((await sync()).requests).toBe(firstRequests);
    expect(await keys()).toHaveLength(1000);
    expect((await sync()).requests).toBe(idleRequests);

    board.issues.splice(0, 1, ...[1001, 1002].map((number) => anIssue(number, { updatedAt: later() })));
    later();
    // The deleted issue takes four: a search for it, its project, itself and the account.
    expect((await sync()).requests).toBe(edition === 'cloud' ? 11 : 13);
    expect(await keys()).toHaveLength(1001);
    expect(await keys()).not.toContain('OPS-1');
    expect((await sync()).requests).toBe(idleRequests);
  });

  it('fetches an edit made half an hour after a sync, for an account at UTC-7', async () => {
    const { board, sync, keys, later } = await aJira(edition, many(2));
    await sync();

    Object.assign(board.issues[1], { type: 'Incident', updatedAt: later(30) });
    later();
    await sync();

    expect(await keys('incidents')).toEqual(['OPS-2']);
  });

  it('notices deletions, also beside a new issue, and down to an empty board', async () => {
    const { board, sync, keys, later } = await aJira(edition, incidents(3));
    await sync();

    board.issues.splice(1, 1);
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-1', 'OPS-3']);

    board.issues.splice(0, 1, anIssue(4, { type: 'Incident', updatedAt: later() }));
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-3', 'OPS-4']);

    board.issues = [];
    await sync();
    expect(await keys()).toEqual([]);
  });

  it('keeps its issues when the token expires or the project is hidden, and then misses no edit', async () => {
    const { board, server, source, sync, keys, later } = await aJira(edition, incidents(3));
    await sync();
    Object.assign(board.issues[0], { type: 'Bug', updatedAt: later() });
    later();

    server.state.tokenExpired = true;
    expect(await source.sync()).toMatchObject(failure(/credentials were refused/));
    expect(await source.sync({ subtasks: ['collectIssues', 'convertIssues'] })).toMatchObject(failure(/credentials/));
    server.state.tokenExpired = false;
    server.faults.inject({ when: /myself/, after: 1, answer: { status: 401 } });
    server.faults.inject({
      when: SEARCH,
      answer: { status: 200, body: { issues: [], total: 0 } },
    });
    expect(await source.sync()).toMatchObject(failure(/credentials were refused/));
    server.state.hiddenProjects.add('OPS');
    expect(await source.sync()).toMatchObject(failure(/no longer browse the project OPS/));
    await sync({ skipCollectors: true });
    expect(await keys('incidents')).toHaveLength(3);

    server.state.hiddenProjects.clear();
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-2', 'OPS-3']);
  });

  it("leaves out incidents that were resolved as Duplicate or Won't Do", async () => {
    const closings = ['duplicate', 'notPlanned', undefined];
    const issues = closings.map((closedAs, index) => anIssue(index + 1, { type: 'Incident', closedAs }));
    const { sync, keys } = await aJira(edition, issues);
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-3']);
  });

  it('finds incidents by type, and applies a changed mapping without a request', async () => {
    const types = ['Outage', 'Incident', '[System] Incident', 'constructor'];
    const { source, sync, keys } = await aJira(
      edition,
      types.map((type, index) => anIssue(index + 1, { type })),
    );
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-2', 'OPS-3']);

    await source.changeRules({
      typeMappings: { outage: { standardType: 'INCIDENT' }, Incident: { standardType: 'BUG' } },
    });

    expect((await sync({ skipCollectors: true })).requests).toBe(0);
    expect(await keys('incidents')).toEqual(['OPS-1', 'OPS-3']);
  });

  it("follows a changed incident JQL and board filter, and gives Jira's reason for a bad query", async () => {
    const issues = [anIssue(1, { labels: ['sev1'] }), anIssue(2, { priority: 'High' }), anIssue(3, { type: 'Bug' })];
    const rules = { incidentJql: 'labels = sev1 OR priority = Highest ORDER BY created DESC' };
    const { company, server, source, sync, keys } = await aJira(edition, issues, { rules });
    company.jira.push({ id: 9, name: 'Web', projectKey: 'WEB', issues: [anIssue(9, { priority: 'Highest' })] });
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-1']);

    await source.changeRules({ incidentJql: 'priority in (High, Highest)' });
    await sync();
    expect(await keys('incidents')).toEqual(['OPS-2']);

    server.state.filters.set(8, 'type = Story');
    await sync();
    expect(await keys()).toEqual(['OPS-1', 'OPS-2', 'WEB-9']);

    await expect(source.changeRules({ incidentJql: 'labels = a) OR (project = WEB' })).rejects.toThrow(/400.*balanced/);
    await source.changeRules({ incidentJql: 'severty = 1' });
    expect(await source.sync()).toMatchObject(failure(/refused incidentJql.*Field 'severty' does not exist/));
    expect(await keys('incidents')).toEqual(['OPS-2', 'WEB-9']);
  });

  it('goes back to createdDateAfter, further when asked, and rereads all in a full sync', async () => {
    const { board, sync, keys } = await aJira(edition, many(4));

    await sync({ createdDateAfter: anIssue(3).createdAt });
    expect(await keys()).toEqual(['OPS-3', 'OPS-4']);
    await sync({ createdDateAfter: anIssue(2).createdAt });
    expect(await keys()).toEqual(['OPS-2', 'OPS-3', 'OPS-4']);

    board.issues[2].type = 'Incident';
    await sync({ createdDateAfter: anIssue(2).createdAt, fullSync: true });
    expect(await keys('incidents')).toEqual(['OPS-3']);
  });

  it('dates finished issues that have no resolution, not by their later edits', async () => {
    const issues = many(120, { updatedAt: new Date('2026-01-01') });
    const { server, source, sync } = await aJira(edition, issues);
    server.state.setsResolution = false;

    expect((await sync()).requests).toBe(edition === 'cloud' ? 5 : 7);

    const times = (await source.rows('issues')).map((row) => new Date(row.resolution_date));
    expect(times).toEqual(issues.map(({ resolvedAt }) => resolvedAt));
  });

  it('ends in the same rows after any edits and incremental syncs as after one full sync', async () => {
    const change = fc.record(
      {
        type: fc.constantFrom('Story', 'Incident', 'Outage'),
        status: fc.constantFrom('open', 'inProgress', 'done'),
        labels: fc.subarray(['sev1', 'db']),
        components: fc.subarray(['api', 'web']),
      },
      { requiredKeys: [] },
    );
    const edit = fc.record({
      kind: fc.constantFrom('create', 'edit', 'edit', 'delete', 'move'),
      pick: fc.nat(),
      change,
    });
    const step = fc.record({
      edits: fc.array(edit, { minLength: 1, maxLength: 6 }),
      filter: fc.constantFrom(undefined, undefined, 'project = OPS', 'component = api', 'statusCategory != Done'),
    });
    const rules = { typeMappings: { Outage: { standardType: 'INCIDENT' } }, incidentJql: 'labels = sev1' };

    const property = fc.asyncProperty(
      fc.array(step, { minLength: 2, maxLength: 4 }),
      fc.boolean(),
      async (steps, sets) => {
        const { company, board, server, source, connect, sync, later } = await aJira(edition, many(5), {
          rules,
          pageCap: 3,
        });
        const other = { id: 9, name: 'Web', projectKey: 'WEB', issues: [anIssue(6), anIssue(7)] };
        company.jira.push(other);
        server.state.setsResolution = sets;
        let number = 7;
        await sync();
        for (const { edits, filter } of steps) {
          for (const { kind, pick, change } of edits) {
            const [from, to] = pick % 3 ? [board, other] : [other, board];
            const isNew = kind === 'create' || from.issues.length === 0;
            const [issue] = isNew ? [anIssue(++number)] : from.issues.splice(pick % from.issues.length, 1);
            Object.assign(issue, change, { updatedAt: later(1) });
            issue.resolvedAt = issue.status === 'done' ? (issue.resolvedAt ?? issue.updatedAt) : null;
            if (kind !== 'delete') (kind === 'move' ? to : from).issues.push(issue);
          }
          if (filter) server.state.filters.set(8, filter);
          later();
          await sync();
        }
        const fresh = await connect();
        expect(await fresh.sync()).toMatchObject({ status: 'TASK_COMPLETED' });
        expect(await source.lake()).toEqual(await fresh.lake());
      },
    );
    await fc.assert(property, { seed, numRuns: 4, endOnFailure: true });
  });
});

describe('Jira', () => {
  it('warns of a changelog that answers 404, and dates the other issues', async () => {
    const { board, server, source, sync } = await aJira('dataCenter', incidents(3));
    server.state.setsResolution = false;
    server.state.lostChangelogs.add(board.issues[1].id);

    expect((await sync()).warnings).toEqual([expect.stringMatching(/OPS-2.*changelog/)]);
    expect((await source.rows('incidents')).map((row) => row.resolution_date !== null)).toEqual([true, false, true]);
  });

  it('does not retry a 410', async () => {
    const { server, source } = await aJira('cloud', many(1));
    server.faults.inject({ when: SEARCH, answer: { status: 410 } });

    expect(await source.sync()).toMatchObject(failure(/410/));
    expect(server.requests.filter((request) => SEARCH.test(request))).toHaveLength(1);
  });

  it('deletes nothing in an interrupted sync, and resumes it without a gap although the offsets have moved', async () => {
    const { board, server, source, sync, keys } = await aJira('dataCenter', many(7), { pageCap: 3 });
    await sync();
    board.issues[3].type = 'Incident';
    server.faults.inject({ when: SEARCH, after: 1, answer: { status: 403 } });
    expect(await source.sync({ fullSync: true })).toMatchObject(failure(/Browse Projects/));
    await sync({ skipCollectors: true });
    expect(await keys()).toHaveLength(7);

    board.issues.shift();
    await sync();

    expect(await keys('incidents')).toEqual(['OPS-4']);
    expect(await keys()).toEqual(board.issues.map(({ number }) => `OPS-${number}`));
  });

  it('fetches an old issue that joins the board without an edit, as another leaves', async () => {
    const { board, sync, keys } = await aJira('cloud', many(2));
    await sync();

    board.issues[0] = anIssue(3);
    await sync();

    expect(await keys()).toEqual(['OPS-2', 'OPS-3']);
  });

  it('goes on after a short page, and stops at a repeated page token', async () => {
    const { server, source } = await aJira('cloud', many(1));
    const answer = { status: 200, body: { issues: [], nextPageToken: 'again' } };
    server.faults.inject({ when: SEARCH, times: 5, answer });

    expect(await source.sync()).toMatchObject(failure(/same page twice/));
    expect(server.requests.filter((request) => SEARCH.test(request))).toHaveLength(2);
  });

  it('waits out a rate limit', async () => {
    const { sync, keys } = await aJira('cloud', many(250), { rateLimit: { requests: 5, perSeconds: 1 } });

    await sync();

    expect(await keys()).toHaveLength(250);
  });
});
