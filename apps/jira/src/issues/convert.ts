import { isDismissed, type Issue } from '@leadline/lake';
import { dateOf, endOf, type Converting } from '@leadline/plugin-sdk';
import { siteOf } from '../api';
import type { Jira, Rules } from '../forms';
import { outageOf } from './incident-rules';
import type { JiraIssue } from './schema';

// Jira Service Management names its own type with the prefix.
const INCIDENT_TYPE = /^(\[system\] )?incident$/;

export function statusOf(category: string | null): Issue['status'] {
  if (category === 'done') return 'DONE';
  return category === 'indeterminate' ? 'IN_PROGRESS' : 'TODO';
}

function standardTypeOf(issue: JiraIssue, { typeMappings, incidentJql }: Rules): string | null {
  if (incidentJql && issue.matchesIncidentJql) return 'INCIDENT';
  // Jira translates a type's name into the account's language.
  const names = [issue.type, issue.untranslatedType].flatMap((name) => name?.toLowerCase() ?? []);
  const mapping = Object.entries(typeMappings).find(([name]) => names.includes(name.toLowerCase()))?.[1];
  if (mapping) return mapping.standardType.toUpperCase();
  return names.some((name) => INCIDENT_TYPE.test(name)) ? 'INCIDENT' : null;
}

export function isIncident(issue: JiraIssue, rules: Rules): boolean {
  return standardTypeOf(issue, rules) === 'INCIDENT';
}

/**
 * Prefers a status such as Canceled to the resolution, which is often empty or Done. For Closed, uses the status
 * before.
 */
function resolutionOf({ resolution, status, formerStatus, category }: JiraIssue): string | null {
  const finishedAs = status.toLowerCase() === 'closed' ? (formerStatus ?? status) : status;
  const dismisses = (name: string | null): boolean => isDismissed({ status: statusOf(category), resolution: name });
  // As a resolution, Merged means a duplicate. As a status, it means that the fix was merged.
  if (finishedAs.toLowerCase() === 'merged') return resolution;
  return [resolution, finishedAs].find(dismisses) ?? resolution;
}

export function convertIssue(issue: JiraIssue, { id, scope, endpoint }: Converting<Jira>): Issue {
  const outage = isIncident(issue, scope.rules) ? outageOf(issue, scope.rules) : undefined;
  return {
    id,
    issueKey: issue.key,
    title: issue.summary ?? '',
    url: `${siteOf(issue.site ?? endpoint)}/browse/${encodeURIComponent(issue.key)}`,
    type: standardTypeOf(issue, scope.rules),
    originalType: issue.type,
    status: statusOf(issue.category),
    originalStatus: issue.status,
    resolution: resolutionOf(issue),
    severity: issue.priority,
    labels: issue.labels,
    components: issue.components,
    createdDate: new Date(issue.created),
    updatedDate: dateOf(issue.updated),
    startedDate: dateOf(outage?.start ?? null),
    resolutionDate: outage ? dateOf(outage.end) : endOf(issue.created, issue.resolved),
    deploymentKey: null,
  };
}
