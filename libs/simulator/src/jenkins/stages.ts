import type { Outcome } from '../company/model';
import { durationOf, isBuilding } from './beans';
import type { JenkinsBuild, JenkinsStage } from './model';

const SKIPPING_MS = 40;
/** The time to enter a stage, so that no stage starts in the same millisecond in which the previous one ended. */
const ENTERING_MS = 10;

const STATUSES: Record<Outcome, string> = {
  running: 'IN_PROGRESS',
  manual: 'PAUSED_PENDING_INPUT',
  success: 'SUCCESS',
  failed: 'FAILED',
  cancelled: 'ABORTED',
  skipped: 'NOT_EXECUTED',
};

const STATES: Record<Outcome, string> = {
  running: 'running',
  manual: 'paused',
  success: 'success',
  failed: 'failure',
  cancelled: 'aborted',
  skipped: 'skipped',
};

/** A stage of the flow graph, which both plugins report on. */
interface FlowStage {
  id: string;
  name: string;
  outcome: Outcome;
  unstable: boolean;
  /** What `wfapi` says of it if it was skipped. It knows only a skip by `when` as such. */
  skippedStatus: string;
  start: number;
  duration: number;
  children: FlowStage[];
}

function flowOf(build: JenkinsBuild): FlowStage[] {
  let count = 0;
  let failure: Outcome | undefined;
  let isUnstable = build.unstable ?? false;
  const visit = (stage: JenkinsStage, depth: number): FlowStage => {
    const { name, startedAt, finishedAt, unstable = false } = stage;
    const outcome = stage.outcome === 'manual' && !isBuilding(build) ? 'skipped' : stage.outcome;
    const start = (startedAt ?? build.createdAt).getTime() + depth * ENTERING_MS;
    const duration = outcome === 'skipped' ? SKIPPING_MS : Math.max(0, (finishedAt?.getTime() ?? start) - start);
    const id = String(6 + count++ * 5);
    const skippedStatus = STATUSES[failure ?? (isUnstable ? 'success' : 'skipped')];
    const children = (stage.stages ?? []).map((child) => visit(child, depth + 1));
    if (!stage.retried && ['failed', 'cancelled'].includes(outcome)) failure ??= outcome;
    isUnstable ||= unstable;
    return { id, name, outcome, unstable, skippedStatus, start, duration, children };
  };
  return build.jobs.map((stage) => visit(stage, 1));
}

/** A build as the Pipeline REST API plugin describes it. */
export function describedRun(build: JenkinsBuild): object {
  return {
    id: String(build.number),
    name: `#${build.number}`,
    status: STATUSES[build.outcome],
    startTimeMillis: build.createdAt.getTime(),
    durationMillis: durationOf(build),
    stages: flowOf(build)
      .flatMap(describedStages)
      .sort((one, other) => one.startTimeMillis - other.startTimeMillis),
  };
}

/** The list is flat. A parent ends where its first child starts, and so before anything in it can fail. */
function describedStages(stage: FlowStage): (Record<string, unknown> & { startTimeMillis: number })[] {
  const { id, name, outcome, start, children } = stage;
  const [first] = children;
  const ownStatus = outcome === 'skipped' ? stage.skippedStatus : stage.unstable ? 'UNSTABLE' : STATUSES[outcome];
  const described = {
    id,
    name,
    execNode: '',
    status: first && ownStatus !== 'NOT_EXECUTED' ? 'SUCCESS' : ownStatus,
    startTimeMillis: start,
    durationMillis: first ? first.start - start : stage.duration,
    pauseDurationMillis: 0,
  };
  return [described, ...children.flatMap(describedStages)];
}

/** A build as Pipeline Graph View gives it. */
export function stageTree(build: JenkinsBuild): object {
  return { status: 'ok', data: { complete: !isBuilding(build), stages: flowOf(build).map(treeStage) } };
}

function treeStage({ id, name, outcome, unstable, start, duration, children }: FlowStage): object {
  return {
    id,
    name,
    title: name,
    type: 'STAGE',
    state: unstable ? 'unstable' : STATES[outcome],
    startTimeMillis: start,
    ...(!['running', 'manual'].includes(outcome) && { totalDurationMillis: duration }),
    pauseDurationMillis: 0,
    children: outcome === 'skipped' ? [] : children.map(treeStage),
  };
}
