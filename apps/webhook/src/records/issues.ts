import { httpUrl, text } from '@leadline/contracts';
import type { Issue } from '@leadline/lake';
import { z } from 'zod';
import { COMMIT_SYNONYMS, revision } from './deployed-commits';
import {
  abbreviatedSha,
  COMMON_SYNONYMS,
  labels,
  notBefore,
  oneOf,
  optionalDate,
  optionalText,
  optionalTime,
  recordKey,
  time,
  timeNames,
} from './fields';
import { read, type Form, type Reading } from './reading';
import { currentVersion, staleDeliveryWarning, withVersion, type VersionOrder, type Versions } from './versions';

const STAGES = ['TODO', 'IN_PROGRESS', 'DONE'] as const;
const CLOSES_KEPT = 100;

/** A word such as `main` or `unknown` names no cause, so the incident is matched by its time instead. */
const cause = revision.refine(
  (name) => /\d/.test(name) || abbreviatedSha.safeParse(name).success,
  'must be a commit SHA, a tag or a version',
);

export const issueBody = z
  .object({
    issueKey: recordKey,
    title: text(),
    status: oneOf(STAGES, {
      TODO: /^(TO_DO|OPEN(ED)?|REOPENED|NEW|TRIGGERED|FIRING|ACTIVE)$/,
      IN_PROGRESS: /^(INPROGRESS|ACKNOWLEDGED|INVESTIGATING|IDENTIFIED|MONITORING|ONGOING)$/,
      DONE: /^(RESOLVED|CLOSED|FIXED|RECOVERED|COMPLETED?)$/,
    }),
    originalStatus: optionalText,
    createdDate: time,
    startedDate: optionalTime,
    updatedDate: optionalTime,
    resolutionDate: optionalTime,
    resolution: optionalText,
    type: text().default('INCIDENT'),
    url: httpUrl.optional(),
    severity: recordKey.optional(),
    component: optionalText,
    labels,
    deploymentId: recordKey.optional(),
    commitSha: cause.optional(),
  })
  .superRefine(notBefore('createdDate', 'resolutionDate'))
  .refine(({ startedDate, resolutionDate }) => !(startedDate && resolutionDate && resolutionDate < startedDate), {
    path: ['startedDate'],
    error: 'lies after resolutionDate',
  });
type IssueBody = z.infer<typeof issueBody>;

const form: Form<IssueBody> = {
  schema: issueBody,
  synonyms: {
    ...COMMON_SYNONYMS,
    issueKey: ['key', 'incidentKey', 'incidentId', 'issueId', 'id'],
    title: ['summary', 'displayTitle', 'name'],
    status: ['state'],
    createdDate: timeNames('created', 'create', 'opened'),
    startedDate: timeNames('started', 'start'),
    resolutionDate: ['resolutionTime', ...timeNames('resolved', 'recovered', 'ended', 'end', 'finished', 'closed')],
    type: ['issueType'],
    labels: ['tags'],
    deploymentId: ['deploymentKey', 'deployment'],
    commitSha: COMMIT_SYNONYMS.commitSha,
  },
  // The first release ignored fields of these names, so a wrong value must not get the body refused.
  lenient: ['startedDate', 'resolution', 'commitSha'],
  complete: (sent) => (typeof sent.status === 'string' ? { originalStatus: sent.status.trim(), ...sent } : sent),
};

export function readIssue(sent: unknown): Reading<IssueBody> {
  const { value, warnings } = read(form, sent);
  if (value.resolutionDate && value.status !== 'DONE') warnings.push('resolutionDate was ignored: status is not DONE');
  return { value, warnings };
}

export interface IssueState {
  /** Empty while only a close has arrived. */
  versions: Versions<IssueBody>;
  /** When it was closed without a `resolutionDate`, in order. Later times matter only if it was opened again. */
  closes: string[];
}

const order: VersionOrder<IssueBody> = {
  progress: ({ status }) => STAGES.indexOf(status),
  lastEvent: ({ resolutionDate, createdDate }) => resolutionDate ?? createdDate,
};

export function mergeIssue(known: IssueState | null, body: IssueBody, receivedAt: string): IssueState {
  const state = { versions: withVersion(order, known?.versions ?? {}, body), closes: known?.closes ?? [] };
  return body.status === 'DONE' && !body.resolutionDate ? mergeClose(state, body.updatedDate ?? receivedAt) : state;
}

export function mergeClose(known: IssueState | null, closedAt: string): IssueState {
  const [first = closedAt, ...later] = [...new Set(known?.closes).add(closedAt)].sort();
  return { versions: known?.versions ?? {}, closes: [first, ...later.slice(-CLOSES_KEPT)] };
}

function resolutionOf(
  { status, createdDate, updatedDate = '', resolutionDate }: IssueBody,
  closes: string[],
): string | undefined {
  if (status === 'DONE' && resolutionDate) return resolutionDate;
  // An open issue that was updated after a close has been opened again.
  const closedAt = closes.find((close) => status === 'DONE' || close >= updatedDate);
  return closedAt && (closedAt < createdDate ? createdDate : closedAt);
}

export function issueWarnings({ versions, closes }: IssueState, body: IssueBody): string[] {
  const current = currentVersion(order, versions);
  return body.status !== 'DONE' && current && resolutionOf(current, closes)
    ? ['The stored issue is resolved, and stays so. To reopen it, send the present time as updatedDate']
    : staleDeliveryWarning(order, versions, body, 'issue');
}

export function closeWarnings({ versions }: IssueState): string[] {
  return currentVersion(order, versions)
    ? []
    : ['No issue has this key yet. One that arrives with it will be resolved'];
}

export function issueOf({ versions, closes }: IssueState, id: string): Issue | undefined {
  const current = currentVersion(order, versions);
  if (!current) return undefined;
  const resolutionDate = optionalDate(resolutionOf(current, closes));
  return {
    id,
    issueKey: current.issueKey,
    title: current.title,
    url: current.url ?? null,
    type: current.type.trim().toUpperCase(),
    originalType: current.type,
    status: resolutionDate ? 'DONE' : current.status,
    originalStatus: current.originalStatus ?? current.status,
    resolution: current.resolution ?? null,
    severity: current.severity ?? null,
    components: current.component ? [current.component] : [],
    labels: current.labels,
    deploymentKey: current.deploymentId ?? null,
    commitSha: current.commitSha ?? null,
    createdDate: new Date(current.createdDate),
    startedDate: optionalDate(current.startedDate),
    updatedDate: optionalDate(current.updatedDate),
    resolutionDate,
  };
}
