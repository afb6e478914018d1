import type { CorrectionStatus } from '@leadline/contracts';
import type { CorrectionEntity } from '../corrections/correction.entity';
import type { CorrectionOutcome } from '../results/result';
import type { Deployment, Deployments } from './deployments';
import type { Failure } from './failures/failure';
import type { Attribution } from './failures/incidents';

export type Correction = Pick<CorrectionEntity, 'id' | 'action' | 'recordId' | 'reason' | 'deployment' | 'recoveredAt'>;

/** A project's corrections, resolved against its deployments. They overrule the rules and the settings. */
export class CorrectionRules {
  private readonly ofIncident = new Map<string, Correction>();
  /** Two can meet in one deployment when steps are grouped in another way. The newer one counts. */
  private readonly ofDeployment = new Map<Deployment | undefined, Correction>();

  /** `corrections` must be oldest first. */
  constructor(
    private readonly corrections: Correction[],
    private readonly deployments: Deployments,
  ) {
    for (const correction of corrections) {
      const { action, recordId } = correction;
      if (action === 'dismissIncident' || action === 'reassignIncident') this.ofIncident.set(recordId, correction);
      const deployment = action === 'markFailed' || action === 'markFine' ? this.find(recordId) : undefined;
      if (deployment) this.ofDeployment.set(deployment, correction);
    }
  }

  /** An incident whose new deployment is gone stays where the rules put it. */
  attribute(attribution: Attribution): Attribution {
    const { incident } = attribution;
    const correction = this.ofIncident.get(incident.id);
    if (correction?.action === 'dismissIncident') return { incident, dismissed: true };
    const failed = this.find(correction?.deployment?.id);
    return failed ? { incident, failed } : attribution;
  }

  isFine(deployment: Deployment | undefined): boolean {
    return this.ofDeployment.get(deployment)?.action === 'markFine';
  }

  /** Without the failures of deployments that are marked fine, and with those that are marked failed. */
  failures(found: Failure[]): Failure[] {
    const marked = Array.from(this.ofDeployment).flatMap(([failed, correction]): Failure | [] => {
      const { id, action, reason, recoveredAt } = correction;
      if (!failed || action !== 'markFailed') return [];
      const recovery = { clearedAt: recoveredAt?.getTime() ?? null, untimed: !recoveredAt };
      return { signal: 'correction', key: String(id), title: reason, url: null, failed, ...recovery };
    });
    return found.filter(({ failed }) => !this.isFine(failed)).concat(marked);
  }

  /** Whether an excluded change exists is left to `storeOutcomes`. */
  outcomes(incidentIds: ReadonlySet<string>): CorrectionOutcome[] {
    return this.corrections.map((correction) => {
      const { id, action, recordId } = correction;
      if (action === 'excludeChange') return { id, rowId: recordId, status: 'applied' };
      if (action === 'dismissIncident' || action === 'reassignIncident') {
        return {
          id,
          rowId: recordId,
          status: incidentIds.has(recordId) ? this.incidentStatus(correction) : 'recordMissing',
        };
      }
      const deployment = this.find(recordId);
      if (!deployment) return { id, rowId: recordId, status: 'recordMissing' };
      return {
        id,
        rowId: deployment.id,
        status: this.ofDeployment.get(deployment) === correction ? 'applied' : 'overruled',
      };
    });
  }

  private incidentStatus({ deployment: named }: Correction): CorrectionStatus {
    if (!named) return 'applied';
    const deployment = this.find(named.id);
    if (!deployment) return 'deploymentMissing';
    return this.isFine(deployment) ? 'overruled' : 'applied';
  }

  private find(arrivalId: string | undefined): Deployment | undefined {
    return arrivalId === undefined ? undefined : this.deployments.ofArrival(arrivalId)?.deployment;
  }
}

export function excludedIdsOf(corrections: Correction[]): Set<string> {
  return new Set(corrections.filter(({ action }) => action === 'excludeChange').map(({ recordId }) => recordId));
}

export function markExcluded<Change extends { id: string; excluded?: boolean }>(
  changes: Change[],
  ids: ReadonlySet<string>,
): Change[] {
  return ids.size === 0
    ? changes
    : changes.map((change) => (ids.has(change.id) ? { ...change, excluded: true } : change));
}
