import { matcher } from '@leadline/contracts';
import type { Issue } from '@leadline/lake';
import { dateOf, endOf } from '../values';

/** An issue of a tool whose only states are open and closed. */
export interface ForgeIssue {
  title: string;
  url: string | null;
  type: string | null;
  labels: string[];
  state: string;
  createdAt: string;
  updatedAt: string | null;
  closedAt: string | null;
}

export function isIncident(
  { type, labels }: Pick<ForgeIssue, 'type' | 'labels'>,
  pattern: string | undefined,
): boolean {
  const matches = matcher(pattern);
  return type?.toLowerCase() === 'incident' || [type, ...labels].some((name) => name !== null && matches?.(name));
}

/**
 * Maps the fields that all forges have. An issue is an incident if its type is "incident", or if its type or a label
 * matches the rule.
 */
export function forgeIssueOf(
  issue: ForgeIssue,
  { issueTypeIncident }: { issueTypeIncident?: string },
): Omit<Issue, 'id' | 'issueKey' | 'resolution' | 'severity'> {
  const isClosed = issue.state === 'closed';
  return {
    title: issue.title,
    url: issue.url,
    type: isIncident(issue, issueTypeIncident) ? 'INCIDENT' : null,
    originalType: issue.type,
    status: isClosed ? 'DONE' : 'TODO',
    originalStatus: issue.state,
    labels: issue.labels,
    components: [],
    deploymentKey: null,
    createdDate: new Date(issue.createdAt),
    updatedDate: dateOf(issue.updatedAt),
    resolutionDate: isClosed ? endOf(issue.createdAt, issue.closedAt) : null,
  };
}
