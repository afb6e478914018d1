import {
  asDeployments,
  walkUpdates,
  type Collecting,
  type Collection,
  type ScopeOf,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { FULL_PAGE, projectPath, updatedSince } from '../api';
import type { Gitlab } from '../forms';
import { pipelines } from '../pipelines/collect';
import { workflowOf } from '../pipelines/schema';
import { projectIfEnabled } from '../project';
import { convertDeployment } from './convert';
import { restDeployment, restEnvironment, type Deployment, type Environment } from './schema';

function keyOf({ id }: { id: string }, { fields }: ScopeOf<Gitlab>): string {
  return `${fields.gitlabId}:${id}`;
}

/**
 * Changing an environment's tier does not update its deployments, so it must trigger a full sync. Review apps are
 * excluded, because they are created and deleted daily.
 */
function tierBasis(environments: Environment[]): string[] {
  return environments
    .filter(({ tier }) => tier !== 'development')
    .map(({ id, tier }) => `${id}=${tier ?? ''}`)
    .sort();
}

/** Adds the workflow name from each deployment's stored pipeline. If that is missing, the next sync may look again. */
async function withWorkflows(
  { storedBy }: Collecting<Gitlab, Deployment, UpdateCursor>,
  items: Deployment[],
  { isFirstAttempt }: { isFirstAttempt: boolean },
): Promise<Deployment[]> {
  const stored = storedBy(pipelines);
  const runs = await stored.get(items.flatMap(({ job }) => job?.pipelineId ?? []));
  const hasAllRuns = await stored.isComplete();
  return items.map((item) => {
    const run = runs.get(item.job?.pipelineId ?? '');
    // Pipelines are read first, so one that began since then is missing.
    const retriesLater = item.job?.pipelineId && (!hasAllRuns || (isFirstAttempt && !run));
    const workflow = run ? workflowOf(run) : item.workflow;
    return { ...item, workflow, seeksPipelineSince: retriesLater ? item.createdAt : null };
  });
}

export const deployments: Collection<Gitlab, Deployment, UpdateCursor> = {
  name: 'Deployments',
  entities: ['CICD'],
  version: 2,
  keyOf,
  async *collect(context) {
    const project = await projectIfEnabled('deployments', context);
    if (!project) return;
    const { api, scope, stored } = context;
    const path = projectPath(scope.fields.gitlabId);
    const environments = await api.all(`${path}/environments`, restEnvironment, { query: FULL_PAGE });
    const tiers = new Map(environments.map(({ id, tier }) => [id, tier]));
    // The basis names the fields added since the first release, so that older deployments are fetched again.
    const basis = [project.url, 'pipelineId workflow', ...tierBasis(environments)].join(' ');
    for await (const unmatched of stored.notBefore('seeksPipelineSince', new Date(0))) {
      yield { items: await withWorkflows(context, unmatched, { isFirstAttempt: false }) };
    }
    yield* walkUpdates(context, { findsDeletions: false, basis }, async function* ({ since, from }) {
      // GitLab accepts `order_by=updated_at` only together with `updated_after`.
      const query = updatedSince(since ?? new Date(0));
      for await (const page of api.pages(`${path}/deployments`, restDeployment, { query, from })) {
        const known = await stored.get(page.items.map((listed) => keyOf(listed, scope)));
        const items = page.items.map((listed) => {
          // Deleting a pipeline removes the job from its deployment. Keeping the link avoids counting both.
          const earlier = known.get(keyOf(listed, scope));
          return {
            ...listed,
            job: listed.job ?? earlier?.job ?? null,
            workflow: earlier?.workflow,
            tier: tiers.get(listed.environment.id) ?? null,
            projectUrl: project.url,
          };
        });
        yield { ...page, items: await withWorkflows(context, items, { isFirstAttempt: true }) };
      }
    });
  },
  into: asDeployments('GitlabDeployment', convertDeployment),
};
