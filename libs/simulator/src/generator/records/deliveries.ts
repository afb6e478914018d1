import type { Rollout, TeamHistory, Ticket } from '../history/model';
import { JOB_NAMES, stepsOf } from './runs';

/** One call of a webhook. `route` is below its connection's path. */
export interface Delivery {
  route: 'deployments' | 'issues';
  body: object;
}

const ENVIRONMENTS: Record<string, string | undefined> = {
  [JOB_NAMES.staging]: 'STAGING',
  [JOB_NAMES.production]: 'PRODUCTION',
};

/** What a team's deployment script and its pager send. */
export function deliveriesOf({ team: { tools }, rollouts, tickets }: TeamHistory, repoUrl: string): Delivery[] {
  const attempts = tools.deployments === 'webhook' ? rollouts : [];
  const incidents = tools.issues === 'webhook' ? tickets.filter(({ kind }) => kind === 'incident') : [];
  return [
    ...attempts.flatMap((rollout, index) => deploymentsOf(rollout, index + 1, repoUrl)),
    ...incidents.flatMap((incident, index) => alertsOf(incident, index + 1)),
  ];
}

function deploymentsOf(rollout: Rollout, number: number, repoUrl: string): Delivery[] {
  return stepsOf(rollout, JOB_NAMES).flatMap(({ name, outcome, start, end }) => {
    const environment = ENVIRONMENTS[name];
    if (!environment || outcome === 'skipped') return [];
    const times = { startedDate: new Date(start), finishedDate: new Date(end) };
    const deploymentCommits = [{ repoUrl, commitSha: rollout.commit.sha, refName: 'main', ...times }];
    const result = outcome === 'success' ? 'SUCCESS' : 'FAILURE';
    return {
      route: 'deployments',
      body: { id: `${name}-${number}`, name, environment, result, ...times, deploymentCommits },
    };
  });
}

/** A pager calls when an incident opens, and again when it is resolved. */
function alertsOf({ title, subject, openedAt, resolvedAt }: Ticket, number: number): Delivery[] {
  const incident = {
    issueKey: `INC-${number}`,
    type: 'INCIDENT',
    title,
    component: subject,
    createdDate: new Date(openedAt),
  };
  const states: object[] = [{ status: 'IN_PROGRESS', originalStatus: 'triggered' }];
  if (resolvedAt !== null)
    states.push({ status: 'DONE', originalStatus: 'resolved', resolutionDate: new Date(resolvedAt) });
  return states.map((state) => ({ route: 'issues', body: { ...incident, ...state } }));
}
