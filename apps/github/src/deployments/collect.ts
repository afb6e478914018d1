import { counted } from '@leadline/contracts';
import {
  asDeployments,
  Children,
  walkUpdates,
  type Batch,
  type Collecting,
  type Collection,
  type ScopeOf,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { ChangeTracker, changeWindowEnd } from '../change-tracker';
import type { Github } from '../forms';
import { viaNodes } from '../graphql/nodes';
import { CHILDREN } from '../graphql/queries';
import { FULL_PAGE, pagesSince } from '../lists';
import { ifFeatureEnabled, type CurrentRepository } from '../repository';
import { convertDeployment, standardEnvironmentOf } from './convert';
import { mayHaveRun, withCreatingRuns } from './creating-runs';
import {
  graphqlStatus,
  restDeployment,
  restStatus,
  type Deployment,
  type ListedDeployment,
  type Status,
} from './schema';
import { finalStatusOf, hasExpiredSuccess, historyOf } from './statuses';

function gapOf(expired: Deployment[], { fields, rules }: ScopeOf<Github>): Batch<never, never>['gap'] {
  // Each deployment had finished by the time it became inactive.
  const ends = expired
    .filter((one) => standardEnvironmentOf(one, rules) === 'PRODUCTION')
    .map(({ statuses, createdAt }) => statuses[0]?.createdAt ?? createdAt);
  const until = ends.sort().at(-1);
  if (!until) return null;
  return {
    text: `GitHub had deleted the results of ${counted(ends.length, 'production deployment')} of ${fields.fullName} up to ${until.slice(0, 10)} when Leadline first read them. They count as successes, and their finishes are approximate.`,
    untilDate: new Date(until),
  };
}

async function* collectDeployments(
  context: Collecting<Github, Deployment, UpdateCursor>,
  repository: CurrentRepository,
): AsyncGenerator<Batch<Deployment, UpdateCursor>> {
  const { api, horizon } = context;
  const path = `${repository.path}/deployments`;
  const pathOf = (id: string): string => `${path}/${encodeURIComponent(id)}`;
  const query = FULL_PAGE;

  /** Merges with the stored statuses, because GitHub deletes old ones. */
  function complete(listed: ListedDeployment, fresh: Status[], stored?: Deployment): Deployment {
    const statuses = historyOf([...(stored?.statuses ?? []), ...fresh]);
    const watchedUntil = finalStatusOf(statuses)?.state === 'success' ? null : changeWindowEnd(listed.updatedAt);
    const hasExpired = stored?.hasExpired !== false && hasExpiredSuccess(statuses, listed.createdAt, api.now());
    const deployment = { ...listed, statuses, hasExpired, watchedUntil, repositoryUrl: repository.url };
    return { ...deployment, run: stored?.run, seeksRunSince: mayHaveRun(deployment) ? listed.createdAt : null };
  }

  // The basis names the fields added since the first release, so that older deployments are fetched again.
  const basis = `${repository.url} hasExpired run`;
  yield* walkUpdates(context, { findsDeletions: false, basis }, (walk) => {
    // A status added in the same second as the last sync does not change `updatedAt`.
    const isUnderWay = ({ watchedUntil, updatedAt }: Deployment): boolean =>
      watchedUntil !== null && walk.since !== null && new Date(updatedAt) >= walk.since;
    const tracker = new ChangeTracker<ListedDeployment, Deployment>(context, {
      list: (since, from) =>
        pagesSince({ since, horizon }, ({ createdAt }) => createdAt, api.pages(path, restDeployment, { query, from })),
      read: (id) => api.read(pathOf(id), restDeployment),
      isUnderWay,
      usesGraphql: true,
    });
    const children = new Children<ListedDeployment, Deployment>(context, {
      graphql: viaNodes(api, CHILDREN.deployment, async (listed, all) =>
        complete(listed, await all('statuses', graphqlStatus)),
      ),
      rest: async (listed) => complete(listed, await api.all(`${pathOf(listed.id)}/statuses`, restStatus, { query })),
      isUnderWay,
      keep: (fresh, stored) => complete(fresh, fresh.statuses, stored),
    });
    return children.addTo(tracker.newAndChanged(walk), walk.isFull);
  });
  yield* withCreatingRuns(context);
  yield { gap: gapOf(await context.stored.find({ hasExpired: true }), context.scope) };
}

export const deployments: Collection<Github, Deployment, UpdateCursor> = {
  name: 'Deployments',
  entities: ['CICD'],
  version: 3,
  keyOf: ({ id }) => id,
  collect: (context) =>
    ifFeatureEnabled(context, { name: 'deployments' }, (repository) => collectDeployments(context, repository)),
  into: asDeployments('GithubDeployment', convertDeployment),
};
