import { ENTITIES } from '@leadline/contracts';
import { defineTool, forgeRules } from '@leadline/plugin-sdk';
import { addressesOf, api } from './access/api';
import { tokenOf } from './access/auth';
import { deployments } from './deployments/collect';
import { connection, scope } from './forms';
import { issues } from './issues';
import { pullRequests } from './pull-requests/collect';
import { releases } from './releases';
import { remote } from './remote';
import { repository } from './repository';
import { runs } from './runs/collect';

export const github = defineTool({
  name: 'github',
  title: 'GitHub',
  entities: [...ENTITIES],
  connection,
  scope,
  scopeKey: 'githubId',
  scopeNames: { plural: 'repositories', nameField: 'fullName' },
  scopeModel: 'GithubRepo',
  optionKey: 'githubId',
  rules: forgeRules,
  repository: {
    url: ({ cloneUrl, fullName }, endpoint) => cloneUrl ?? `${addressesOf(endpoint).site}/${fullName}.git`,
    site: (endpoint) => addressesOf(endpoint).site,
    credentials: async (fields, anonymous) => ({
      username: 'x-access-token',
      password: await tokenOf(fields, anonymous),
    }),
    refdiff: ({ refdiff }) => refdiff,
  },
  api,
  remote,
  collections: [repository, issues, pullRequests, runs, deployments, releases],
});
