import { asPullRequests, Children, walkUpdates, type Collection, type UpdateCursor } from '@leadline/plugin-sdk';
import { notFoundByNumber, projectPath, updatedSince } from '../api';
import type { Gitlab } from '../forms';
import { projectIfEnabled } from '../project';
import { viaGraphql, viaRest } from './children';
import { convertMergeRequest } from './convert';
import { restMergeRequest, type MergeRequest } from './schema';

export const mergeRequests: Collection<Gitlab, MergeRequest, UpdateCursor> = {
  name: 'MergeRequests',
  entities: ['CODEREVIEW'],
  version: 2,
  keyOf: ({ id }) => id,
  async *collect(context) {
    const project = await projectIfEnabled('merge requests', context);
    if (!project) return;
    const { api, scope } = context;
    const path = `${projectPath(scope.fields.gitlabId)}/merge_requests`;
    const children = new Children(context, { graphql: viaGraphql(api, project.path), rest: viaRest(api, path) });
    // The basis names the field added since the first release, so that older requests are fetched again.
    const basis = `${project.url} mergeNotedAt`;
    const findsDeletions = (absent: MergeRequest[]): Promise<MergeRequest[]> => notFoundByNumber(api, path, absent);
    yield* walkUpdates(context, { findsDeletions, basis }, ({ since, from, isFull }) =>
      children.addTo(api.pages(path, restMergeRequest, { query: updatedSince(since), from }), isFull),
    );
  },
  into: asPullRequests('GitlabMergeRequest', convertMergeRequest),
};
