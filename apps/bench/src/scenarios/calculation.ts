import { setTimeout } from 'node:timers/promises';
import { doraService, projectService, type PipelineList, type Project } from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import { bareCalculation } from '../baselines/bare-calculation';
import { REQUESTS_PER_DEPLOYMENT, seedLargeProject, type LargeProject } from '../data/large-project';
import { addWork } from '../data/new-work';
import { memoryFigure, percentile, ratioFigure, timed, timeFigure, type Figure } from '../figures';
import { pollUntil, Testbed } from '../testbed/testbed';

const PROBE_INTERVAL_MS = 50;
const MORE_DEPLOYMENTS = 5;
const YEAR_MS = 365 * 86_400_000;

async function requireResults(testbed: Testbed, deployments: number): Promise<void> {
  const { rows } = await testbed.database.query<{ found: string }>(
    `select (select count(*) from reports.deployments) || ' and ' || (select count(*) from reports.changes) as found`,
  );
  const expected = `${deployments} and ${(deployments - 1) * REQUESTS_PER_DEPLOYMENT}`;
  if (rows[0]?.found !== expected) throw new Error(`Deployments and changes are ${rows[0]?.found}, not ${expected}`);
}

/** The run that a new project starts by itself. Any later one finds the work done, and would flatter the figure. */
async function firstCalculation(testbed: Testbed, { blueprint: { id } }: Project): Promise<number> {
  const runs = (): Promise<PipelineList> => testbed.api.call(projectService, 'listBlueprintPipelines', { id });
  return testbed.finish(await pollUntil(async () => (await runs()).pipelines.at(-1)));
}

/** Asks at a steady rate, without waiting for answers: a stall then counts for every request that it would hold up. */
async function latenciesDuring(testbed: Testbed, work: Promise<unknown>): Promise<number[]> {
  const answers: Promise<number>[] = [];
  const ended = work.then(() => true);
  while (!(await Promise.race([ended, setTimeout(PROBE_INTERVAL_MS, false)]))) {
    answers.push(timed(() => testbed.api.call(projectService, 'listProjects', {})));
  }
  return Promise.all(answers);
}

async function deliver(
  testbed: Testbed,
  { project, connectionId }: LargeProject,
  number: number,
  commitSha: string,
): Promise<void> {
  const now = new Date();
  await testbed.api.send('POST', `/plugins/webhook/connections/${connectionId}/deployments`, {
    id: String(number),
    startedDate: now,
    finishedDate: now,
    deploymentCommits: [{ commitSha }],
  });
  // Polling the report itself would slow down what is measured.
  const stored =
    'select from dora.deployments where finished_at = $2 and project_id in (select id from dora.projects where name = $1)';
  await pollUntil(async () => (await testbed.database.query(stored, [project.name, now])).rowCount === 1);
  const from = new Date(now.getTime() - YEAR_MS).toISOString();
  const report = await testbed.api.call(doraService, 'getReport', { name: project.name, from });
  const shown = report.deploymentFrequency.deployments;
  if (shown !== number) throw new Error(`The report shows ${shown} deployments, not ${number}`);
}

async function* moreDeployments(testbed: Testbed, large: LargeProject): AsyncIterable<Figure> {
  const lake = await Lake.open(testbed.environment.DATABASE_URL ?? '');
  const shas: string[] = [];
  const delays: number[] = [];
  let number = large.deployments;
  while (delays.length < MORE_DEPLOYMENTS) {
    const sha = await addWork(lake, large, ++number);
    shas.push(sha);
    delays.push(await timed(() => deliver(testbed, large, number, sha)));
  }
  await lake.close();
  await requireResults(testbed, number);
  const work = 'One more deployment, of 50 new commits and 5 new pull requests, until the report shows it, median';
  yield timeFigure(work, percentile(delays, 0.5), 2000);

  const rollbacks: number[] = [];
  for (const sha of shas.toReversed()) rollbacks.push(await timed(() => deliver(testbed, large, ++number, sha)));
  yield timeFigure('The same for a commit that was deployed before', percentile(rollbacks, 0.5), 2000);
}

export async function* calculation(scale: number): AsyncIterable<Figure> {
  let tenthMs = NaN;
  yield* Testbed.use(async function* (testbed) {
    await testbed.up();
    const { project, deployments } = await seedLargeProject(testbed, scale / 10);
    tenthMs = await firstCalculation(testbed, project);
    await requireResults(testbed, deployments);
    yield* [];
  });
  yield* Testbed.use(async function* (testbed) {
    const host = await testbed.up();
    const large = await seedLargeProject(testbed, scale);
    // A route's first request is slow with or without a calculation.
    await testbed.api.call(projectService, 'listProjects', {});
    const sync = firstCalculation(testbed, large.project);
    const latencies = await latenciesDuring(testbed, sync);
    await requireResults(testbed, large.deployments);
    yield ratioFigure('`refdiff` and `dora` for 1,000,000 commits', await sync, await bareCalculation(testbed), 3.5);
    yield memoryFigure('All services in one process meanwhile, at the peak', host.megabytes('peak'), 1024);
    yield timeFigure('The HTTP API of that process meanwhile, p99', percentile(latencies, 0.99), 250);
    yield ratioFigure('That calculation against one of a tenth the size', await sync, tenthMs, 12);

    yield* moreDeployments(testbed, large);
  });
}
