import type { FailureCause } from '@leadline/contracts';
import type { DeploymentResult } from '../../results/result';
import type { Deployment } from '../deployments';
import { secondsBetween } from '../facts';

const DAY_MS = 24 * 3600 * 1000;

/** One reason why a deployment counts as failed. */
export interface Failure extends Omit<FailureCause, 'clearedAt'> {
  failed: Deployment;
  /** Null while an incident is open, or if it is untimed. */
  clearedAt: number | null;
  /** It is over, but its incident's tool or its correction does not say since when. */
  untimed?: boolean;
  /** The deployment that rolled back, or shipped the revert or the hotfix. */
  clearedBy?: Deployment;
}

/** Whether something at this time is close enough to a deployment to count against it. */
export type InWindow = (deployment: Deployment, time: number) => boolean;

export function failureWindow(days: number | null): InWindow {
  return ({ finishedAt }, time) => days === null || time - finishedAt <= days * DAY_MS;
}

/** The failure of one deployment that a later one ends. None if it comes too late. */
export function clearedFailure(
  cause: Pick<Failure, 'signal' | 'key' | 'title' | 'url'>,
  failed: Deployment | undefined,
  clearedBy: Deployment | undefined,
  inWindow: InWindow,
): Failure[] {
  if (!failed || !clearedBy || failed.order >= clearedBy.order || !inWindow(failed, clearedBy.finishedAt)) return [];
  return [{ ...cause, failed, clearedBy, clearedAt: clearedBy.finishedAt }];
}

type Recovery = Pick<DeploymentResult, 'recoverySeconds' | 'untimed'>;

/** Until the time that a correction gives, or else until its last incident is resolved, or else until its earliest clearing. */
export function recoveryOf(deployment: Deployment, failures: Failure[]): Recovery {
  const given = failures.find(({ signal }) => signal === 'correction')?.clearedAt;
  if (given) return { recoverySeconds: secondsBetween(deployment.finishedAt, given), untimed: false };
  const fixes = (chosen: Failure[]): number[] => chosen.map(({ clearedAt }) => clearedAt ?? Infinity);
  const incidents = failures.filter(({ signal }) => signal === 'incidents');
  const recoveredAt =
    incidents.length > 0
      ? fixes(incidents).reduce((a, b) => Math.max(a, b))
      : fixes(failures).reduce((a, b) => Math.min(a, b), Infinity);
  const isOpen = incidents.some(({ clearedAt, untimed }) => clearedAt === null && !untimed);
  return {
    recoverySeconds: recoveredAt === Infinity ? null : secondsBetween(deployment.finishedAt, recoveredAt),
    untimed:
      recoveredAt === Infinity &&
      !isOpen &&
      (incidents.length > 0 ? incidents : failures).some(({ untimed }) => untimed),
  };
}
