import { name, text } from '@leadline/contracts';
import { endpointField, secret, toolConnection, toolId } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { conditionOf } from './search/search';

export const connection = toolConnection
  .extend({
    endpoint: endpointField.meta({ examples: ['https://example.atlassian.net'] }),
    username: name.optional().meta({ title: 'User', description: 'On Jira Cloud, the e-mail address of the account' }),
    password: secret('API token or password').optional(),
    token: secret('Personal access token')
      .optional()
      .meta({ description: 'On Data Center, instead of a user and password' }),
  })
  .refine(({ username, password, token }) => token ?? (username && password), {
    path: ['token'],
    error: 'is required, unless username and password are given',
  });
export type Connection = z.infer<typeof connection>;

export const scope = z
  .object({
    boardId: toolId.optional(),
    // It begins with a letter, so it is never the id of a board.
    projectKey: name.regex(/^[A-Z][A-Z0-9_]*$/, 'must be the key of a project, in capitals, such as OPS').optional(),
    name: name.optional(),
  })
  .refine(({ boardId, projectKey }) => (boardId === undefined) !== (projectKey === undefined), {
    path: ['boardId'],
    error: 'give either boardId or projectKey',
  });
export type Scope = z.infer<typeof scope>;

export const rules = z.object({
  typeMappings: z
    .record(
      name.meta({ title: 'Type in Jira' }),
      z.object({ standardType: name.meta({ title: 'Counts as', examples: ['INCIDENT', 'BUG', 'REQUIREMENT'] }) }),
    )
    .default({})
    .meta({
      title: 'Issue types',
      selects: 'incidents',
      description: 'Types mapped to INCIDENT are incidents, as is an unmapped type named Incident',
    }),
  incidentJql: text(2000)
    .refine((jql) => conditionOf(jql) !== undefined, 'must be a condition whose parentheses and quotes are balanced')
    .optional()
    .meta({
      title: 'Incident JQL',
      selects: 'incidents',
      description: 'Issues that match are incidents too',
      examples: ['labels = outage'],
    }),
  incidentStartField: name.optional().meta({
    title: 'Outage start field',
    description:
      'The name or id of a date and time field with the real start. Blank means when the incident was created',
    examples: ['Outage start'],
  }),
  incidentEndField: name.optional().meta({
    title: 'Outage end field',
    description:
      'The name or id of a date and time field with the real end. Blank means when the incident was resolved',
    examples: ['customfield_10061'],
  }),
});
export type Rules = z.infer<typeof rules>;

export interface Jira {
  connection: Connection;
  scope: Scope;
  rules: Rules;
}
