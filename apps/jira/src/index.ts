import { defineTool } from '@leadline/plugin-sdk';
import { api } from './api';
import { board } from './board';
import { connection, rules, scope } from './forms';
import { issues } from './issues/collect';
import { incidentRules } from './issues/incident-rules';
import { remote } from './remote';

export const jira = defineTool({
  name: 'jira',
  title: 'Jira',
  entities: ['TICKET', 'CROSS'],
  connection,
  scope,
  scopeKey: 'boardId',
  otherScopeKey: 'projectKey',
  scopeNames: { plural: 'boards and projects', nameField: 'name' },
  scopeModel: 'JiraBoard',
  optionKey: 'boardId',
  rules,
  incidentRules,
  api,
  remote,
  collections: [board, issues],
});
