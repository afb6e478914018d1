import {
  CONTROLS,
  counted,
  type DataRequirement,
  type DomainScope,
  type Finding,
  type ScopeTable,
} from '@leadline/contracts';
import { ownershipOf, scopeIds, type Lake } from '@leadline/lake';

export const NO_SCOPE: Record<ScopeTable, Finding> = {
  cicd_scopes: {
    found: 'The project has no CI/CD scope.',
    fix: 'Add a scope that includes `CICD`, or a webhook connection that your pipeline reports to.',
    controls: [CONTROLS.scopes],
  },
  repos: {
    found: 'The project has no repository.',
    fix: 'Add a repository that includes `CODE` and `CODEREVIEW`.',
    controls: [CONTROLS.scopes],
  },
  boards: {
    found: 'No scope can yield incidents or other issues.',
    fix: 'Add a board or a repository that includes `TICKET`, or a webhook connection that your alerting reports to.',
    controls: [CONTROLS.scopes],
  },
};

const NOUNS: Record<string, string | undefined> = {
  pull_requests: 'pull request',
  board_issues: 'issue',
  incidents: 'incident',
  repo_commits: 'commit',
  cicd_pipelines: 'pipeline',
  cicd_tasks: 'build',
  cicd_deployments: 'deployment',
};

/** The name of a requirement's readiness check. */
export function checkNameOf({ model }: DataRequirement): string {
  return model === 'cicd_deployments'
    ? 'deployments'
    : model.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Whether a project's scopes hold any row of a required table. */
export async function checkRequirement(
  lake: Lake,
  scopes: DomainScope[],
  { model, description, optional }: DataRequirement,
): Promise<Finding> {
  const ownership = ownershipOf(model);
  if (!ownership) {
    return {
      found: `\`${model}\` cannot be checked, since it is not a table that scopes fill.`,
      fix: "Correct the plugin's `requiredDataEntities`.",
      optional: true,
    };
  }
  const ids = scopeIds(scopes, ownership.scopeTable);
  if (ids.length === 0) return { ...NO_SCOPE[ownership.scopeTable], optional };
  const noun = NOUNS[ownership.owned] ?? `\`${ownership.owned}\` row`;
  const count = await lake.evidence.count(ownership.owned, ids);
  if (count > 0) return { found: `${counted(count, noun)} collected.`, optional };
  return {
    found: `No ${noun}s have been collected. Needed: ${description}.`,
    fix: "Sync the project. If that brings none, check the scopes' `entities` and the project's `timeAfter`.",
    controls: [CONTROLS.sync, CONTROLS.scopes, CONTROLS.schedule],
    optional,
  };
}
