import { GraphQLError } from 'graphql';
import type { Job, Run } from '../../company/model';
import { isBetween, matches, NEWEST_FIRST } from '../../server/ordering';
import { connection, type ConnectionArguments } from '../../server/relay';
import {
  bridgeTo,
  childrenOf,
  globalId,
  pipelinesFrom,
  refOf,
  sourceOf,
  stageOf,
  statusOf,
  wholeSecondsOf,
  type Bridge,
} from '../records';
import type { Project } from '../site';

interface ListArguments extends ConnectionArguments {
  status?: string | null;
  ref?: string | null;
  sha?: string | null;
  source?: string | null;
  updatedAfter?: Date | null;
  updatedBefore?: Date | null;
}

interface JobsArguments extends ConnectionArguments {
  retried?: boolean | null;
  jobKind?: string | null;
  statuses?: string[] | null;
}

export function pipelineFields(project: Project): object {
  const runs = project.has('builds') ? project.repository.runs : [];
  const nodeOf = (run: Run): object => pipelineNode(project, run);
  return {
    pipelines: (given: ListArguments) => {
      const wanted = pipelinesFrom(runs, given.source)
        .filter((run) => isBetween(run.updatedAt, given.updatedAfter, given.updatedBefore))
        .filter((run) => matches(refOf(run), given.ref) && matches(run.sha, given.sha))
        .filter((run) => matches(statusOf(run), given.status?.toLowerCase()));
      return connection(wanted, NEWEST_FIRST, given, nodeOf);
    },
    pipeline: ({ id, iid }: { id?: unknown; iid?: string | null }) => {
      if ((id == null) === (iid == null)) throw new GraphQLError('Provide one of ID, IID or SHA');
      // A child pipeline is found by its iid, but not by its id.
      const run = iid
        ? runs.find(({ number }) => `${number}` === iid)
        : pipelinesFrom(runs).find((candidate) => globalId('Ci::Pipeline', candidate.id) === id);
      return run && nodeOf(run);
    },
  };
}

function pipelineNode(project: Project, run: Run): object {
  const { runs, path } = project.repository;
  const nodeOf = (other: Run): object => pipelineNode(project, other);
  return {
    ...run,
    id: globalId('Ci::Pipeline', run.id),
    iid: run.number,
    name: run.workflow,
    ref: refOf(run),
    status: statusOf(run).toUpperCase(),
    source: sourceOf(run),
    path: `/${path}/-/pipelines/${run.id}`,
    duration: wholeSecondsOf(run),
    child: run.parentId !== null,
    upstream: () => runs.filter(({ id }) => id === run.parentId).map(nodeOf)[0],
    sourceJob: () =>
      runs.filter(({ id }) => id === run.parentId).map((parent) => jobNode(project, parent, bridgeTo(run)))[0],
    downstream: (given: ConnectionArguments) => connection(childrenOf(runs, run), NEWEST_FIRST, given, nodeOf),
    jobs: (given: JobsArguments) => {
      // Finding bridges takes a pass over all runs.
      const bridges = given.jobKind === 'BUILD' ? [] : childrenOf(runs, run).map(bridgeTo);
      const wanted = [...run.jobs, ...bridges]
        .filter((job) => matches(job.retried, given.retried) && matches(kindOf(job), given.jobKind))
        .filter((job) => given.statuses?.includes(statusOf(job).toUpperCase()) ?? true);
      return connection(wanted, NEWEST_FIRST, given, (job) => jobNode(project, run, job));
    },
  };
}

function kindOf(job: Job | Bridge): string {
  return 'downstream' in job ? 'BRIDGE' : 'BUILD';
}

function jobNode(project: Project, run: Run, job: Job | Bridge): object {
  return {
    ...job,
    kind: kindOf(job),
    status: statusOf(job).toUpperCase(),
    allowFailure: job.outcome === 'manual',
    createdAt: run.createdAt,
    duration: wholeSecondsOf(job),
    stage: { name: stageOf(job) },
    ...('downstream' in job
      ? { id: globalId('Ci::Bridge', job.id), downstreamPipeline: pipelineNode(project, job.downstream) }
      : { id: globalId('Ci::Build', job.id), webPath: `/${project.repository.path}/-/jobs/${job.id}` }),
  };
}
