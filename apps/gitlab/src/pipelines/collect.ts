import {
  asPipelines,
  Children,
  walkUpdates,
  type Collection,
  type Page,
  type ToolClient,
  type UpdateCursor,
  type Walk,
} from '@leadline/plugin-sdk';
import { projectPath, updatedSince } from '../api';
import type { Gitlab } from '../forms';
import { projectIfEnabled } from '../project';
import { viaGraphql, viaRest } from './children';
import { convertPipeline } from './convert';
import { CHILD_SOURCE, restPipeline, type ListedPipeline, type Pipeline } from './schema';

/** Lists the top-level pipelines and then the child pipelines, with one resumable position. */
async function* listPipelines(
  api: ToolClient,
  path: string,
  { since, from }: Walk,
): AsyncGenerator<Page<ListedPipeline>> {
  const query = updatedSince(since);
  const resumesChildren = new URLSearchParams(from).has('source');
  if (!resumesChildren) yield* api.pages(path, restPipeline, { query, from });
  const children = { query: { ...query, source: CHILD_SOURCE }, from: resumesChildren ? from : undefined };
  // The total is dropped, because it counts only the children.
  for await (const { items, next } of api.pages(path, restPipeline, children)) yield { items, next };
}

export const pipelines: Collection<Gitlab, Pipeline, UpdateCursor> = {
  name: 'Pipelines',
  entities: ['CICD'],
  version: 2,
  keyOf: ({ id }) => id,
  async *collect(context) {
    const project = await projectIfEnabled('pipelines', context);
    if (!project) return;
    const { api, scope } = context;
    const path = `${projectPath(scope.fields.gitlabId)}/pipelines`;
    const children = new Children(context, {
      graphql: viaGraphql(api, project.path),
      rest: viaRest(api, path),
      // REST no longer shows the parent once its trigger job was retried.
      keep: (fresh, stored) => ({ ...fresh, parent: fresh.parent ?? stored.parent }),
    });
    // The basis names the fields added since the first release, so that older pipelines are fetched again.
    const basis = `${project.url} source parent`;
    // Projects delete old pipelines to save space, but their deployments still happened.
    yield* walkUpdates(context, { findsDeletions: false, basis }, (walk) =>
      children.addTo(listPipelines(api, path, walk), walk.isFull),
    );
  },
  into: asPipelines('GitlabPipeline', convertPipeline),
};
