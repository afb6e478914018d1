import { distinct } from '@leadline/contracts';
import { signalsOf, type Run, type Sampling } from '@leadline/plugin-sdk';
import type { Jenkins } from '../forms';
import { StageReader } from '../stages/reader';
import { stageTreeOf, type StageNode } from '../stages/tree';
import { branchOf, branchOfJob, commitsOf } from './commits';
import { isForPullRequest } from './deployments';
import { listJobs } from './listing';
import { axesOf, buildQuery, keyOf, resultOf, statusOfBuild, type Build, type Stage } from './schema';

const BUILDS_WITH_STAGES = 12;
const MAX_BRANCHES = 100;

/** The latest builds that sync has stored, as Jenkins has them now, with the values of their parameters. */
async function latestBuilds({
  api,
  scope,
  stored,
}: Sampling<Jenkins, Build>): Promise<{ builds: Build[]; hasStages: boolean }> {
  const some = await stored.find({}, 1000);
  const query = buildQuery(distinct(some.flatMap(({ parameters = [] }) => parameters.map(({ name }) => name))));
  const listed: Build[] = [];
  let [branches, hasStages] = [0, false];
  for await (const { fullName: job, kind, newest } of listJobs({ api, query }, scope.fields.fullName, true)) {
    hasStages ||= kind === 'pipeline';
    const own = isForPullRequest(job) ? [] : api.wellFormed(query.schema, newest?.records ?? [], job);
    listed.push(...own.map((build) => ({ ...build, job, stages: null })));
    if (++branches === MAX_BRANCHES) break;
  }
  const known = await stored.get(listed.map(keyOf));
  const builds = listed
    .filter((build) => known.has(keyOf(build)) && !build.building)
    .map((build) => ({ ...build, inherited: known.get(keyOf(build))?.inherited }));
  return { builds: builds.sort((a, b) => b.scheduledAt.localeCompare(a.scheduledAt)), hasStages };
}

/** Feature branches would crowd out the builds that deploy, so each branch gives its newest build in turn. */
function spreadOverBranches(builds: Build[], scope: string): Build[] {
  const seen = new Map<string, number>();
  const ranked = builds.map((build) => {
    const branch = branchOfJob(build.job, scope) ?? 'main';
    const turn = seen.get(branch) ?? 0;
    seen.set(branch, turn + 1);
    const mayDeploy =
      /^(main|master|trunk|release|v?\d)/.test(branch) || signalsOf(branch).environment === 'production';
    return { build, rank: mayDeploy ? turn : BUILDS_WITH_STAGES / 2 + turn };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ build }) => build);
}

/** A stage that names an environment stands for all in it, whose own names may recur under another environment. */
function outermost(stages: StageNode[]): StageNode[] {
  return stages.flatMap((stage) => (signalsOf(stage.name).environment ? stage : [stage, ...outermost(stage.children)]));
}

/** The runs that stored builds cannot show: of stages, and with the values of parameters. */
export async function sampleRuns(context: Sampling<Jenkins, Build>): Promise<Run[]> {
  const { scopeId, fields } = context.scope;
  const { builds, hasStages } = await latestBuilds(context);
  const runOf = (build: Build, part: Pick<Stage, 'status' | 'startedAt' | 'durationMs'>, own: Partial<Run>): Run[] => {
    if (resultOf(part) !== 'SUCCESS' || part.startedAt === null) return [];
    const { commitSha, repoUrl } = commitsOf(build, undefined).at(-1) ?? {};
    const startedAt = Date.parse(part.startedAt);
    const values = Object.fromEntries((build.parameters ?? []).map(({ name, value }) => [name, value]));
    return [
      {
        ...{ scopeId, name: scopeId, startedAt, finishedAt: startedAt + (part.durationMs ?? 0), commitSha, repoUrl },
        branch: branchOf(build, fields.fullName),
        isBranchJob: build.job !== fields.fullName,
        ...own,
        parameters: { ...values, ...own.parameters },
      },
    ];
  };

  const runs = builds.flatMap((build) => {
    const { configurations = [], parameters = [], scheduledAt: startedAt, durationMs } = build;
    if (configurations.length > 0)
      return configurations.flatMap((one) => runOf(build, one, { parameters: Object.fromEntries(axesOf(one)) }));
    return parameters.length > 0 ? runOf(build, { status: statusOfBuild(build), startedAt, durationMs }, {}) : [];
  });
  const reader = new StageReader(context.api);
  for (const build of hasStages ? spreadOverBranches(builds, fields.fullName).slice(0, BUILDS_WITH_STAGES) : []) {
    const tree = stageTreeOf({ ...build, stages: (await reader.stagesOf(build)) ?? null }, () => false);
    runs.push(...outermost(tree).flatMap((stage) => runOf(build, stage, { name: stage.name, within: scopeId })));
    if (!reader.isAvailable) break;
  }
  return runs;
}
