import type { Job, Run } from '../../company/model';
import { partWay, type Period } from '../calendar';
import { ROLLOUT_STEPS, type Rollout, type RolloutStep } from '../history/model';

export interface Step extends Period {
  name: string;
  outcome: 'success' | 'failed' | 'skipped';
}

export const JOB_NAMES = { staging: 'deploy-staging', smokeTest: 'smoke-test', production: 'deploy-production' };

/** A rollout's steps under a tool's names for them. Those after a failure are skipped. */
export function stepsOf(rollout: Rollout, names: Record<RolloutStep, string>): Step[] {
  const failing = rollout.failsAt ? ROLLOUT_STEPS.indexOf(rollout.failsAt) : Infinity;
  return ROLLOUT_STEPS.map((step, index) => ({
    name: names[step],
    outcome: index < failing ? 'success' : index === failing ? 'failed' : 'skipped',
    start: partWay(rollout, index / ROLLOUT_STEPS.length),
    end: partWay(rollout, (index + 1) / ROLLOUT_STEPS.length),
  }));
}

/** A step that follows a successful rollout, so that its run finishes later than its deployment does. */
export function stepAfter({ end, failsAt }: Rollout, name: string, duration: number, latest: number): Step {
  return { name, outcome: failsAt ? 'skipped' : 'success', start: end, end: Math.min(end + duration, latest) };
}

/** A run on the main branch that consists of these steps. */
export function runOf(number: number, sha: string, steps: Step[], nextId: NextId): Run {
  const ran = steps.filter(({ outcome }) => outcome !== 'skipped');
  const startedAt = new Date(Math.min(...ran.map(({ start }) => start)));
  const finishedAt = new Date(Math.max(...ran.map(({ end }) => end)));
  return {
    id: nextId(),
    number,
    sha,
    branch: 'main',
    outcome: ran.some(({ outcome }) => outcome === 'failed') ? 'failed' : 'success',
    createdAt: startedAt,
    updatedAt: finishedAt,
    startedAt,
    finishedAt,
    jobs: steps.map((step) => jobOf(step, nextId())),
    parentId: null,
  };
}

export function jobOf({ name, outcome, start, end }: Step, id: number): Job {
  const ran = outcome !== 'skipped';
  const [startedAt, finishedAt] = ran ? [new Date(start), new Date(end)] : [null, null];
  return { id, name, outcome, startedAt, finishedAt, retried: false };
}

/** Returns increasing ids that are unique within a company. */
export type NextId = () => number;
