import { countBelow, groupBy } from '@leadline/contracts';
import type { Incident } from '@leadline/lake';
import type { Deployment } from '../deployments';
import type { History } from '../history';
import type { Failure, InWindow } from './failure';

/** From an incident's start to its end, in milliseconds since 1970. */
export interface Outage {
  from: number;
  to: number;
}

export interface Attribution {
  incident: Incident;
  failed?: Deployment;
  /** What it names as its cause, where that is no deployment of the project and no commit that one shipped. */
  unknownCause?: string;
  dismissed?: boolean;
}

/** The names by which incidents may mean a commit. */
export function commitNamesOf(incidents: Incident[]): string[] {
  return incidents.flatMap(({ commitSha, deploymentKey }) => [commitSha ?? [], deploymentKey ?? []].flat());
}

/** An incident fails the deployment that it names, or that shipped the commit it names, else the last before it began. */
export function attributeIncidents(history: History, inWindow: InWindow): Attribution[] {
  const { incidents, arrivals, deployments, incidentCommits, shipmentOf } = history;
  const steps = incidents.some(({ deploymentKey }) => deploymentKey)
    ? arrivals.flatMap((arrival) => arrival.stepKeys.map((key) => ({ key, arrival })))
    : [];
  const byKey = groupBy(steps, ({ key }) => key);
  const keyed = ({ deploymentKey, scopeId }: Incident, start: number): Deployment | undefined => {
    const named = byKey.get(deploymentKey ?? '')?.map(({ arrival }) => arrival) ?? [];
    // Keys are unique only within a scope: two jobs both have a build 7.
    const arrival = named.find(({ cicdScopeId }) => cicdScopeId === scopeId) ?? lastBefore(named, start) ?? named[0];
    return arrival && deployments.ofArrival(arrival.id)?.deployment;
  };
  const shipperOf = (name: string | null): Deployment | undefined =>
    shipmentOf(incidentCommits.get(name ?? '') ?? null)?.deployment;

  return incidents.map((incident): Attribution => {
    const { deploymentKey, commitSha } = incident;
    const { from: start } = outageOf(incident);
    const cause = deploymentKey ?? commitSha;
    if (cause) {
      const failed = keyed(incident, start) ?? shipperOf(commitSha) ?? shipperOf(deploymentKey);
      return failed ? { incident, failed } : { incident, unknownCause: cause };
    }
    const last = lastBefore(deployments.inOrder, start);
    return { incident, failed: last && inWindow(last, start) ? last : undefined };
  });
}

export function incidentFailures(attributions: Attribution[]): Failure[] {
  return attributions.flatMap(({ incident, failed }): Failure | [] => {
    const { incidentKey: key, title, url, resolutionDate } = incident;
    const clearedAt = resolutionDate?.getTime() ?? null;
    return failed ? { signal: 'incidents', key, title, url, failed, clearedAt, untimed: isUntimed(incident) } : [];
  });
}

export function outageOf(incident: Incident): Outage {
  const from = (incident.startedDate ?? incident.createdDate).getTime();
  return { from, to: incident.resolutionDate?.getTime() ?? (isUntimed(incident) ? from : Infinity) };
}

export function isUntimed({ status, resolutionDate }: Incident): boolean {
  return status === 'DONE' && resolutionDate === null;
}

/** The last that finished before then. */
function lastBefore<Item extends { finishedAt: number }>(inOrder: Item[], time: number): Item | undefined {
  return inOrder[countBelow(inOrder, time, ({ finishedAt }) => finishedAt) - 1];
}
