import { randomUUID } from 'node:crypto';
import { eventually } from '@leadline/testing';
import { COMMITS, ISSUES } from './shop.fixture';
import { BEATS, TIMEOUT_MS, traffic } from './traffic.fixture';

const UNDER_WAY = `
  select 'run ' || id as work from runner.pipelines where finished_at is null
  union all select 'delivery ' || key from webhook.records where pending
  union all select 'event ' || id from (table project.outbox union all table webhook.outbox) outbox where published_to is null`;

const DATA_TABLES = `
  select schemaname || '.' || tablename as name from pg_tables
  where schemaname in ('lake', 'dora') and tablename not in ('migrations', 'shipping_traces', 'repo_revisions', 'deleted_projects') order by 1`;

/** One project's life on an empty lake: a first sync of the shop, amid deliveries and edits. */
export async function beginRound({ api, sql }, shop) {
  const idle = () => eventually(async () => expect(await sql(UNDER_WAY)).toEqual([]), TIMEOUT_MS);
  const tables = (await sql(DATA_TABLES)).map(({ name }) => name);
  for (const { name } of (await api.get('/projects')).projects) await api.delete(`/projects/${name}`);
  await idle();
  await sql(`set local session_replication_role = replica; ${tables.map((table) => `delete from ${table}`).join(';')}`);
  shop.requests.length = 0;

  const forge = await api.connect('gitlab', { endpoint: shop.url, token: shop.token }, [shop.scope]);
  const webhook = await api.post('/plugins/webhook/connections', { name: randomUUID() });
  const project = await api.createProject(randomUUID(), [forge]);
  const { id } = project.blueprint;
  const runs = () => sql('select id, status, message from runner.pipelines where project_id = $1 order by id', [id]);
  await eventually(async () => expect(await runs()).toMatchObject([{ status: 'TASK_COMPLETED' }]), TIMEOUT_MS);
  const streams = traffic({ api, shop, project, forge, webhook });

  /** Every row of the lake and of the results, and the report, without what tells one round from another. */
  async function outcome(name) {
    const row = `to_jsonb(t) - '{project_id,computed_at,revision,basis,digest,shipment_digest,deployment_hashes,change_hashes}'::text[] #- '{evidence,inputs}' #- '{evidence,dataRevision}'`;
    const selects = tables.map((table) => `select '${table}' as name, (${row})::text as json from ${table} t`);
    const neutral = (json) =>
      JSON.parse(
        json
          .replace(/(gitlab:\w+|webhook):\d+/g, '$1:N')
          .replaceAll(project.name, 'shop')
          .replaceAll(webhook.name, 'hooks'),
      );
    const rows = Object.fromEntries(tables.map((table) => [table, []]));
    for (const found of await sql(`${selects.join(' union all ')} order by 1, 2`))
      rows[found.name].push(neutral(found.json));
    for (const result of rows['dora.projects']) delete result.id;
    const report = await api.get(`/projects/${name}/dora?from=2025-01-01&to=2025-02-01`);
    const { scopes } = await api.get(`/projects/${name}/scopes`);
    return { rows, ...neutral(JSON.stringify({ report: { ...report, computedAt: null }, scopes })) };
  }

  return {
    ...streams,
    id,
    idle,
    outcome,
    startSync: () => api.post(`/blueprints/${id}/trigger`),

    /** How often each plugin's task in a run was claimed. */
    async attemptsIn(run) {
      const { tasks } = await api.get(`/pipelines/${run.id}/tasks`);
      return Object.fromEntries(tasks.map(({ plugin, attempt }) => [plugin, attempt]));
    },

    /** Starts nothing that could make up for a loss: it only waits. No run may have failed but those in `failed`. */
    async expectOutcome(expected, failed = []) {
      const name = await streams.finish();
      const unexpected = async () =>
        (await runs()).filter((run) => run.status !== 'TASK_COMPLETED' && !failed.some(({ id }) => id === run.id));
      await idle();
      expect((await unexpected()).filter(({ message }) => message)).toEqual([]);
      await eventually(async () => {
        expect(await sql(UNDER_WAY)).toEqual([]);
        expect(await unexpected()).toEqual([]);
        expect(await outcome(name)).toEqual(expected);
      }, 60_000);
      // An outage must never look like a mistake of the sender's, who would then give up. But a rename that went
      // unanswered may be stored late, and its repeat then misses the old name.
      const mistakes = streams.refusals.filter((refusal) => /: 4\d\d /.test(refusal));
      expect(mistakes.filter((refusal) => !/^PATCH .*There is no project named/.test(refusal))).toEqual([]);
    },
  };
}

/** The outcome of a round in which nothing fails and nothing overlaps. */
export async function undisturbedOutcome(installation, shop) {
  const round = await beginRound(installation, shop);
  const name = await round.finish();
  await round.idle();
  await round.startSync();
  await round.idle();
  const outcome = await round.outcome(name);

  const counted = ['lake.issues', 'lake.commits', 'dora.deployments', 'dora.changes', 'dora.incidents'];
  const incidents = BEATS / 2;
  expect(counted.map((table) => outcome.rows[table].length)).toEqual([
    ISSUES + incidents,
    COMMITS,
    COMMITS,
    COMMITS - 1,
    incidents,
  ]);
  expect(shop.issuePages()).toEqual([1, 2, 3]);
  expect(round.refusals).toEqual([]);
  return outcome;
}
