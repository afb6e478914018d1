import { ENTITIES } from '@leadline/contracts';
import { defineTool, forgeRules } from '@leadline/plugin-sdk';
import { api } from './api';
import { deployments } from './deployments/collect';
import { cloneUrlOf, connection, scope } from './forms';
import { issues } from './issues';
import { mergeRequests } from './merge-requests/collect';
import { pipelines } from './pipelines/collect';
import { project, whyNoRepository } from './project';
import { releases } from './releases';
import { remote } from './remote';

export const gitlab = defineTool({
  name: 'gitlab',
  title: 'GitLab',
  entities: [...ENTITIES],
  connection,
  scope,
  scopeKey: 'gitlabId',
  scopeNames: { plural: 'repositories', nameField: 'pathWithNamespace' },
  scopeModel: 'GitlabProject',
  optionKey: 'projectId',
  rules: forgeRules,
  repository: {
    url: cloneUrlOf,
    whyMissing: whyNoRepository,
    credentials: ({ token }) => ({ username: 'oauth2', password: token }),
    refdiff: ({ refdiff }) => refdiff,
  },
  api,
  remote,
  collections: [project, issues, mergeRequests, pipelines, deployments, releases],
});
