import type { GitCommit } from '../../git/objects';
import { MINUTE, wholeSeconds } from '../calendar';
import { ROLLOUT_STEPS, type Deployment, type MergedChange, type Rollout, type SimulationContext } from './model';
import type { Trunk } from './trunk';

/** A commit is built and tested before it rolls out. */
export const BUILD_TIME = 4 * MINUTE;
const ROLLOUT_TIME = 6 * MINUTE;
const FAILED_ATTEMPT_SHARE = 0.08;

/** A team's production environment. It may run past the end of the year, and the caller drops those deployments. */
export class Production {
  readonly rollouts: Rollout[] = [];
  readonly deployments: Deployment[] = [];

  constructor(
    private readonly trunk: Trunk,
    private readonly context: SimulationContext,
  ) {}

  /** Deploys the main branch as it stands at that time. */
  release(time: number): Deployment {
    const changes = this.trunk.advanceTo(time);
    return this.deploy(this.trunk.head, time + BUILD_TIME, changes, false);
  }

  rollBack(to: Deployment, time: number): Deployment {
    return this.deploy(to.commit, time, [], true);
  }

  private deploy(commit: GitCommit, time: number, changes: MergedChange[], isRollback: boolean): Deployment {
    const { random } = this.context;
    const attempt = (start: number, failsAt: Rollout['failsAt']): number => {
      const end = start + wholeSeconds(ROLLOUT_TIME * random.between(0.7, 1.3));
      this.rollouts.push({ commit, start, end, failsAt });
      return end;
    };
    const start = random.chance(FAILED_ATTEMPT_SHARE) ? attempt(time, random.pick(ROLLOUT_STEPS)) + MINUTE : time;
    const deployment = { commit, finishedAt: attempt(start, null), changes, isRollback };
    this.deployments.push(deployment);
    return deployment;
  }
}
