import { anIssue } from '@leadline/simulator';
import { aJira, EDITIONS, failure, incidents, many, SEARCH, useJira } from './jira.fixture';

useJira();

const at = (hour) => new Date(Date.UTC(2026, 1, 10, hour));
const timeOf = (text) => text && new Date(text);
const endsOf = async (source) => (await source.rows('incidents')).map((row) => timeOf(row.resolution_date));
const outagesOf = async (source) =>
  (await source.rows('incidents')).map((row) => [timeOf(row.started_date), timeOf(row.resolution_date)]);
/** Filed at 10 and resolved at 14 o'clock, and closed three days later. */
const anIncident = (number, fields = {}) =>
  anIssue(number, { type: 'Incident', createdAt: at(10), resolvedAt: at(14), updatedAt: at(86), ...fields });

describe.each(EDITIONS)('Jira on %s', (edition) => {
  describe('a query that names no field of the site', () => {
    it('fails the sync as incidentJql, and changes nothing', async () => {
      const rules = { incidentJql: 'priority = Highest' };
      const { source, sync, keys } = await aJira(edition, many(3, { priority: 'Highest' }), { rules });
      await sync();

      await source.changeRules({ incidentJql: 'priorty = Highest' });

      expect(await source.sync()).toMatchObject(failure(/incidentJql.*Field 'priorty' does not exist/));
      await sync({ skipCollectors: true });
      expect(await keys('incidents')).toHaveLength(3);
    });

    it("fails the sync as the board's filter, and changes nothing", async () => {
      const { server, source, sync, keys } = await aJira(edition, incidents(3));
      await sync();

      server.state.filters.set(8, 'project = OPS AND squad = Blue ORDER BY Rank');

      expect(await source.sync()).toMatchObject(failure(/Field 'squad' does not exist/));
      await sync({ skipCollectors: true });
      expect(await keys('incidents')).toHaveLength(3);
    });

    it("fails the first sync too, as the board's filter", async () => {
      const { server, source } = await aJira(edition, incidents(1));
      server.state.filters.set(8, 'squad = Blue');

      expect(await source.sync()).toMatchObject(failure(/Field 'squad' does not exist/));
    });

    it('keeps the issues that a part of the filter found, until the filter is corrected', async () => {
      const { board, server, sync, keys } = await aJira(edition, [...incidents(2), anIssue(3, { type: 'Bug' })]);
      await sync();

      server.state.filters.set(8, 'squad = Blue OR type = Bug');
      board.issues.shift();
      expect((await sync()).warnings).toEqual([expect.stringMatching(/Field 'squad' does not exist.*kept/)]);
      expect(await keys()).toEqual(['OPS-2', 'OPS-3']);

      server.state.filters.set(8, 'type = Bug');
      await sync();
      expect(await keys()).toEqual(['OPS-3']);
    });
  });

  it('warns when a board drops an incident', async () => {
    const open = { status: 'inProgress', resolvedAt: null };
    const { board, server, sync, later } = await aJira(edition, [
      anIncident(1, open),
      anIssue(2, open),
      anIssue(3, open),
    ]);
    server.state.filters.set(8, 'statusCategory != Done');
    await sync();

    for (const issue of board.issues.slice(0, 2)) Object.assign(issue, { status: 'done', updatedAt: later() });

    expect((await sync()).warnings).toEqual([expect.stringMatching(/left the board.*: OPS-1\. .*project/)]);
  });

  describe('an issue that search no longer finds', () => {
    it('stays when it was archived, is asked for once, and goes when it is deleted', async () => {
      const rules = { incidentJql: 'priority = Highest' };
      const { board, sync, keys } = await aJira(edition, many(3, { priority: 'Highest' }), { rules });
      await sync();
      const idle = await sync();

      for (const issue of board.issues.slice(0, 2)) issue.isArchived = true;
      await sync();
      expect(await keys('incidents')).toHaveLength(3);
      expect((await sync()).requests).toBe(idle.requests);
      await sync({ fullSync: true });
      expect(await keys('incidents')).toHaveLength(3);

      board.issues.shift();
      await sync({ fullSync: true });
      expect(await keys('incidents')).toEqual(['OPS-2', 'OPS-3']);
    });

    it('is followed again once it is restored', async () => {
      const { board, sync, keys } = await aJira(edition, incidents(2));
      await sync();
      for (const issue of board.issues) issue.isArchived = true;
      await sync();
      expect(await keys('incidents')).toHaveLength(2);

      for (const issue of board.issues) issue.isArchived = false;
      await sync();
      board.issues.pop();
      await sync();

      expect(await keys('incidents')).toEqual(['OPS-1']);
    });

    it.each([false, true])(
      "stays when one of the board's projects is hidden (administrator: %s)",
      async (isAdministrator) => {
        const { company, server, sync, keys } = await aJira(edition, incidents(1));
        server.state.isAdministrator = isAdministrator;
        company.jira.push({ id: 9, name: 'Web', projectKey: 'WEB', issues: [anIssue(2, { type: 'Incident' })] });
        server.state.filters.set(8, 'type = Incident');
        await sync();

        server.state.hiddenProjects.add('WEB');

        expect((await sync()).warnings).toEqual([expect.stringMatching(/no longer browse the project WEB/)]);
        expect(await keys('incidents')).toEqual(['OPS-1', 'WEB-2']);
      },
    );

    it('stays when only one search missed it', async () => {
      const { server, sync, keys } = await aJira(edition, incidents(2));
      await sync();

      const body = { issues: [{ id: '300002' }], total: 1 };
      server.faults.inject({ when: SEARCH, after: 1, answer: { status: 200, body } });
      await sync();

      expect(await keys('incidents')).toHaveLength(2);
    });
  });

  describe('a finished incident', () => {
    it('is none when it was canceled, also if it was closed afterwards', async () => {
      const issues = ['only', 'thenClosed', undefined].map((canceled, index) => anIncident(index + 1, { canceled }));
      const { source, sync, keys } = await aJira(edition, issues);

      await sync();

      expect(await keys('incidents')).toEqual(['OPS-3']);
      expect((await source.rows('issues')).map((row) => row.resolution)).toEqual(['Canceled', 'Canceled', 'Done']);
    });

    it('ends when it was resolved, although closing it days later set the resolution again', async () => {
      const issues = [anIncident(1), anIncident(2, { type: 'Outage' }), anIncident(3, { type: 'Bug' })];
      const { server, source, sync } = await aJira(edition, issues);
      server.state.resolvesOnClosing = true;
      await sync();
      expect(await endsOf(source)).toEqual([at(14)]);

      await source.changeRules({ typeMappings: { Outage: { standardType: 'INCIDENT' } } });
      await sync();
      await source.changeRules({ incidentJql: 'type = Bug' });
      await sync();

      expect(await endsOf(source)).toEqual([at(14), at(14), at(14)]);
    });
  });

  describe('the fields of an outage', () => {
    const rules = { incidentStartField: 'outage START', incidentEndField: 'customfield_10061' };

    it('give its start and end, unless they are empty or end before the start', async () => {
      const issues = [
        anIncident(1, { outage: { start: at(7), end: at(9) } }),
        anIncident(2, { outage: { start: at(7) } }),
        anIncident(3, { outage: { end: at(12) }, status: 'inProgress', resolvedAt: null }),
        anIncident(4),
        anIncident(5, { outage: { start: at(12), end: at(11) } }),
        anIncident(6, { outage: { start: at(15) } }),
        anIncident(7, { outage: { end: at(9) } }),
        anIncident(8, { outage: { start: at(7), end: at(9) }, type: 'Story' }),
      ];
      const { source, sync } = await aJira(edition, issues, { rules });

      const { warnings } = await sync();

      const unchanged = [null, at(14)];
      expect(await outagesOf(source)).toEqual([
        [at(7), at(9)],
        [at(7), at(14)],
        [null, at(12)],
        ...Array(4).fill(unchanged),
      ]);
      expect(timeOf((await source.rows('issues')).at(-1).resolution_date)).toEqual(at(14));
      expect(warnings).toEqual([expect.stringMatching(/end before.*OPS-5, OPS-6, OPS-7\./)]);
    });

    it('are read for old issues once they are set, and dropped without a request', async () => {
      const { source, sync } = await aJira(edition, [anIncident(1, { outage: { start: at(7), end: at(9) } })]);
      await sync();

      await source.changeRules(rules);
      await sync();
      expect(await outagesOf(source)).toEqual([[at(7), at(9)]]);

      await source.changeRules({ incidentEndField: null });
      await sync({ skipCollectors: true });
      expect(await outagesOf(source)).toEqual([[at(7), at(14)]]);
    });

    it.each([
      ['incidentStartField', 'Outage strat', /incidentStartField.*no field "Outage strat".*"Outage start"/],
      ['incidentEndField', 'customfield_1', /incidentEndField.*no field "customfield_1"/],
      ['incidentEndField', 'Due date', /incidentEndField.*"Due date" holds no date with a time/],
    ])('fail the sync when %s is %s', async (rule, field, message) => {
      const { source } = await aJira(edition, incidents(1), { rules: { [rule]: field } });

      expect(await source.sync()).toMatchObject(failure(message));
    });
  });
});

describe('Jira', () => {
  it("knows a type by its own name and by that in the account's language", async () => {
    const issues = [
      anIncident(1),
      anIncident(2, { type: '[System] Incident' }),
      anIncident(3, { type: 'Major Incident' }),
    ];
    const rules = { typeMappings: { 'Major Vorfall': { standardType: 'INCIDENT' } } };
    const { server, sync, keys } = await aJira('cloud', issues, { rules });
    server.state.isGerman = true;

    await sync();

    expect(await keys('incidents')).toEqual(['OPS-1', 'OPS-2', 'OPS-3']);
  });

  it('reads a name as each field that team-managed projects have given it to', async () => {
    const outage = (number) => [anIncident(number, { outage: { start: at(number) } })];
    const rules = { incidentStartField: 'Outage start' };
    const { company, server, source, sync } = await aJira('cloud', outage(1), { rules });
    company.jira.push({ id: 9, name: 'Web', projectKey: 'WEB', isTeamManaged: true, issues: outage(2) });
    server.state.filters.set(8, 'project in (OPS, WEB)');

    await sync();

    expect((await outagesOf(source)).map(([start]) => start)).toEqual([at(1), at(2)]);
  });

  it('skips a changelog that keeps failing, and reads it at the next sync', async () => {
    const { board, server, source, sync } = await aJira(
      'dataCenter',
      [1, 2, 3].map((number) => anIncident(number)),
    );
    server.state.setsResolution = false;
    server.state.brokenChangelogs.add(board.issues[1].id);

    expect((await sync()).warnings).toEqual([expect.stringMatching(/next sync.*OPS-2/)]);
    expect(await endsOf(source)).toEqual([at(14), at(14)]);

    server.state.brokenChangelogs.clear();
    expect((await sync()).warnings).toEqual([]);
    expect(await endsOf(source)).toEqual([at(14), at(14), at(14)]);
  });

  it('removes nothing when the token expires while it asks what is gone', async () => {
    const { board, server, source, sync, keys } = await aJira('cloud', incidents(2));
    await sync();
    board.issues[0].isArchived = true;

    server.faults.inject({ when: /\/issue\//, answer: { status: 404 } });
    // The first two open the sync and follow its empty search for edits.
    server.faults.inject({ when: /myself/, after: 2, answer: { status: 401 } });

    expect(await source.sync()).toMatchObject(failure(/credentials were refused/));
    await sync({ skipCollectors: true });
    expect(await keys('incidents')).toHaveLength(2);
  });

  it('keeps the issues of an archived project, which can be read although it cannot', async () => {
    const { board, server, sync, keys } = await aJira('dataCenter', incidents(2));
    await sync();

    for (const issue of board.issues) issue.isArchived = true;
    server.faults.inject({ when: /mypermissions/, answer: { status: 404 } });
    await sync();

    expect(await keys('incidents')).toHaveLength(2);
  });

  it('asks again at the next sync when it cannot learn whether an issue was deleted', async () => {
    const { board, server, sync, keys } = await aJira('cloud', incidents(3));
    await sync();

    board.issues.splice(0, 2);
    server.faults.inject({ when: /issue\/300001/, answer: { status: 400 } });

    expect((await sync()).warnings).toEqual([expect.stringMatching(/OPS-1 may have been deleted/)]);
    expect(await keys()).toEqual(['OPS-1', 'OPS-3']);
    await sync();
    expect(await keys()).toEqual(['OPS-3']);
  });

  it('keeps the match of an archived issue that it could not ask about', async () => {
    const rules = { incidentJql: 'priority = Highest' };
    const { board, server, sync, keys } = await aJira('cloud', many(2, { priority: 'Highest' }), { rules });
    await sync();

    board.issues[0].isArchived = true;
    server.faults.inject({ when: /issue\/300001/, answer: { status: 400 } });
    await sync();
    await sync();

    expect(await keys('incidents')).toHaveLength(2);
  });

  it('does not compare the ids of a large board again for its archived issues', async () => {
    const { board, sync, keys } = await aJira('dataCenter', many(1003));
    await sync();
    const idle = await sync();

    board.issues[0].isArchived = true;
    await sync();

    expect((await sync()).requests).toBe(idle.requests);
    expect(await keys()).toHaveLength(1003);
  });
});
