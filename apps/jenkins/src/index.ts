import { defineTool } from '@leadline/plugin-sdk';
import { api } from './api';
import { builds } from './builds/collect';
import { connection, rules, scope } from './forms';
import { job } from './job';
import { remote } from './remote';

export const jenkins = defineTool({
  name: 'jenkins',
  title: 'Jenkins',
  entities: ['CICD'],
  connection,
  scope,
  scopeKey: 'fullName',
  scopeNames: { plural: 'jobs' },
  scopeModel: 'JenkinsJob',
  optionKey: 'fullName',
  rules,
  api,
  remote,
  collections: [job, builds],
});
