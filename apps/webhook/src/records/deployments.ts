import { httpUrl, type JsonObject } from '@leadline/contracts';
import type { Deployment } from '@leadline/lake';
import { z } from 'zod';
import {
  COMMIT_SYNONYMS,
  commitEntry,
  readCommit,
  result,
  RESULT_SYNONYMS,
  type DeployedCommit,
} from './deployed-commits';
import {
  asWord,
  COMMON_SYNONYMS,
  notBefore,
  oneOf,
  optionalText,
  optionalTime,
  recordKey,
  time,
  timeNames,
} from './fields';
import { read, type Form, type Reading } from './reading';
import {
  currentVersion,
  staleDeliveryWarning,
  withVersion,
  type VersionOrder,
  type Version,
  type Versions,
} from './versions';

const MAX_COMMITS = 1000;

/** Whole words of a name such as `prod-eu`. Production is last, since `pre-prod` and `prod-test` are not it. */
const environment = oneOf(['PRODUCTION', 'STAGING', 'TESTING', 'DEVELOPMENT'], {
  STAGING: /(?<![A-Z])(STAGING|STAGE|STG|(PRE|NON|NOT)_?(PROD|PRODUCTION|PRD|LIVE)|PREVIEW)(?![A-Z])/,
  TESTING: /(?<![A-Z])(TESTING|TEST|QA|UAT)(?![A-Z])/,
  DEVELOPMENT: /(?<![A-Z])(DEVELOPMENT|DEVELOP|DEV|SANDBOX)(?![A-Z])/,
  PRODUCTION: /(?<![A-Z])(PRODUCTION|PROD|PRD|LIVE)(?![A-Z])/,
});

const fields = z.object({
  id: recordKey,
  startedDate: time,
  finishedDate: time,
  updatedDate: optionalTime,
  result,
  environment: environment.default('PRODUCTION'),
  originalEnvironment: optionalText,
  name: optionalText,
  displayTitle: optionalText,
  url: httpUrl.optional(),
});

/** What the API's description shows. */
export const deploymentBody = fields.extend({ deploymentCommits: z.array(commitEntry).max(MAX_COMMITS).optional() });
type DeploymentBody = z.infer<typeof fields> & { deploymentCommits: DeployedCommit[] };

/** Entries are read one by one afterwards, so that a wrong one costs only itself. */
const sentDeployment = fields
  .extend({
    deploymentCommits: z.preprocess((entries) => [entries].flat(), z.array(z.unknown()).max(MAX_COMMITS)).default([]),
    commitSha: z.unknown().optional(),
    repoUrl: z.unknown().optional(),
    refName: z.unknown().optional(),
  })
  .superRefine(notBefore('startedDate', 'finishedDate'));

const form: Form<z.infer<typeof sentDeployment>> = {
  schema: sentDeployment,
  synonyms: {
    ...COMMON_SYNONYMS,
    ...COMMIT_SYNONYMS,
    id: ['deploymentId', 'deployId', 'pipelineId'],
    startedDate: timeNames('started', 'start'),
    finishedDate: timeNames('finished', 'finish', 'ended', 'end', 'completed', 'deployed'),
    result: RESULT_SYNONYMS,
    environment: ['env', 'environmentName', 'envName'],
    displayTitle: ['title'],
    deploymentCommits: ['commits'],
  },
  complete: withEnvironmentName,
};

/** `prod-eu` says more than its kind, and is not the same environment as `prod-us`. */
function withEnvironmentName(sent: JsonObject): JsonObject {
  const isName = typeof sent.environment === 'string' && /[^A-Z]/.test(String(asWord(sent.environment)));
  return isName ? { originalEnvironment: String(sent.environment).trim(), ...sent } : sent;
}

export function readDeployment(sent: unknown): Reading<DeploymentBody> {
  const { value, warnings } = read(form, sent);
  const { deploymentCommits, commitSha, repoUrl, refName, ...deployment } = value;
  const entries = deploymentCommits.map((entry, index) => readCommit(entry, `deploymentCommits[${index}]`));
  const atTop = Object.entries({ commitSha, repoUrl, refName }).filter(([, given]) => given !== undefined);
  if (atTop.length > 0) {
    const names = atTop.map(([field]) => field).join(', ');
    const isOnly = entries.length === 0;
    warnings.push(`${names}: ${isOnly ? 'read as the one entry of' : 'ignored, since the body has'} deploymentCommits`);
    if (isOnly) entries.push(readCommit(Object.fromEntries(atTop), ''));
  }
  return {
    value: { ...deployment, deploymentCommits: entries.flatMap((entry) => entry.value) },
    warnings: [...entries.flatMap((entry) => entry.warnings), ...warnings],
  };
}

interface Finished extends Version {
  finishedDate: string;
}

export interface DeploymentState {
  versions: Versions<Omit<DeploymentBody, 'deploymentCommits'>>;
  /** Each repository has versions of its own, since each may be reported by a job of its own. */
  repositories: [url: string, versions: Versions<Finished & { commits: DeployedCommit[] }>][];
}

const order: VersionOrder<Finished> = {
  progress: ({ finishedDate }) => Date.parse(finishedDate),
  lastEvent: ({ finishedDate }) => finishedDate,
};

export function mergeDeployment(known: DeploymentState | null, body: DeploymentBody): DeploymentState {
  const { deploymentCommits, ...version } = body;
  const { updatedDate, finishedDate } = body;
  const repositories = new Map(known?.repositories);
  for (const url of new Set(deploymentCommits.map(({ repoUrl }) => repoUrl))) {
    const commits = deploymentCommits.filter(({ repoUrl }) => repoUrl === url);
    repositories.set(url, withVersion(order, repositories.get(url) ?? {}, { updatedDate, finishedDate, commits }));
  }
  return {
    versions: withVersion(order, known?.versions ?? {}, version),
    repositories: [...repositories].sort(([a], [b]) => (a < b ? -1 : 1)),
  };
}

export function deploymentWarnings(
  state: DeploymentState,
  { deploymentCommits, ...version }: DeploymentBody,
): string[] {
  return staleDeliveryWarning(order, state.versions, version, 'deployment');
}

export function deploymentOf(state: DeploymentState, id: string, cicdScopeId: string): Deployment | undefined {
  const current = currentVersion(order, state.versions);
  if (!current) return undefined;
  return {
    id,
    cicdScopeId,
    deploymentKey: current.id,
    origin: 'RECORD',
    cicdTaskId: null,
    name: current.name ?? `Deployment ${current.id}`,
    displayTitle: current.displayTitle ?? null,
    url: current.url ?? null,
    result: current.result,
    environment: current.environment,
    originalEnvironment: current.originalEnvironment ?? current.environment,
    startedDate: new Date(current.startedDate),
    finishedDate: new Date(current.finishedDate),
    commits: state.repositories
      .flatMap(([, versions]) => currentVersion(order, versions)?.commits ?? [])
      .filter(({ result }) => result === 'SUCCESS')
      .map(({ commitSha, repoUrl, refName = null }) => ({ commitSha, repoUrl: repoUrl || null, refName })),
  };
}
