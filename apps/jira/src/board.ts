import { httpUrl } from '@leadline/contracts';
import {
  asScope,
  ignoring,
  isToolError,
  optionalToolText,
  ToolError,
  toolKey,
  type Collecting,
  type Collection,
  type Converting,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { explainingScope, readAccount, siteOf, TOKEN_SCOPES, type Edition } from './api';
import type { Jira } from './forms';

export const boardConfiguration = z.object({
  name: z.string(),
  filter: z.object({ id: toolKey.pipe(z.string().regex(/^\d+$/)) }),
});

const savedFilter = z.object({ jql: z.string().default('') });

export const project = z.object({ key: z.string(), name: z.string() });

const issueType = z.object({ name: z.string(), untranslatedName: optionalToolText });

const serverInfo = z.object({ baseUrl: httpUrl });

/** A board, or a project, which has no filter. The lake keeps both as boards. */
export interface Board {
  name: string;
  edition: Edition;
  /** The site's web address, if it differs from the endpoint. */
  site?: string;
  filterId?: string;
  filterJql?: string;
  /** Pairs of an issue type's translated name and its original name. */
  translatedTypes?: [string, string][];
}

function convertBoard({ name, site }: Board, { endpoint, scope }: Converting<Jira>): { name: string; url: string } {
  const { boardId, projectKey } = scope.fields;
  // Jira Cloud redirects these Data Center paths to its own.
  const path = projectKey ? `/browse/${projectKey}` : `/secure/RapidBoard.jspa?rapidView=${boardId}`;
  return { name, url: siteOf(site ?? endpoint) + path };
}

type Context = Pick<Collecting<Jira, unknown, unknown>, 'api' | 'connection' | 'scope' | 'warn'>;
type NameAndFilter = Pick<Board, 'name' | 'filterId' | 'filterJql'>;

export const BOARDS = '/agile/1.0/board';
export const NO_SOFTWARE = 'the site has no Jira Software, or the account has no access to it';

// Scoped API tokens work only through `https://api.atlassian.com/ex/jira/CLOUD_ID`, which serves no pages.
const GATEWAY = /\/ex\/jira\/[^/]+$/;

/** Whether an error from the list of boards means that Jira Software is unavailable. */
export function lacksSoftware(error: unknown): boolean {
  return isToolError(error, 'notFound', 'permission');
}

async function readProject(api: ToolClient, key: string): Promise<NameAndFilter> {
  const found = await api.read(`/api/2/project/${key}`, project).catch(ignoring('notFound'));
  if (!found) throw new ToolError('notFound', `Jira has no project ${key}, or the account cannot browse it.`, 404);
  return { name: found.name };
}

async function readConfiguration({ api, scope, warn }: Context): Promise<NameAndFilter | undefined> {
  const configuration = await api
    .read(`${BOARDS}/${scope.scopeId}/configuration`, boardConfiguration)
    .catch(explainingScope(TOKEN_SCOPES.boardConfiguration))
    .catch(async (error: unknown) => {
      // A deleted board gives the same error, but then the list of boards still works.
      if (!lacksSoftware(error) || !(await api.send(BOARDS).then(() => false, lacksSoftware))) throw error;
      warn(`Board ${scope.scopeId} was not collected: ${NO_SOFTWARE}. Its project can be a scope instead.`);
    });
  if (!configuration) return undefined;
  const { name, filter } = configuration;
  const { jql } = await api.read(`/api/2/filter/${filter.id}`, savedFilter);
  return { name, filterId: filter.id, filterJql: jql };
}

/** An issue may name its type only in the account's language. Cloud's list of types has the original names too. */
async function readTranslatedTypes(api: ToolClient): Promise<[string, string][]> {
  const types = await api.all('/api/2/issuetype', issueType);
  return types
    .flatMap(({ name, untranslatedName }): [string, string][] => (untranslatedName ? [[name, untranslatedName]] : []))
    .filter(([name, untranslatedName]) => name !== untranslatedName)
    .sort();
}

/** Warns and returns undefined if Jira Software is unavailable. */
export async function readBoard(context: Context): Promise<Board | undefined> {
  const { api, connection, scope } = context;
  const { projectKey } = scope.fields;
  const { edition, isTranslated } = await readAccount(api);
  const reading = projectKey ? readProject(api, projectKey) : readConfiguration(context);
  const nameAndFilter = await reading.catch(explainingScope(TOKEN_SCOPES.issues));
  if (!nameAndFilter) return undefined;
  const isGateway = GATEWAY.test(siteOf(connection.endpoint));
  const site = isGateway ? (await api.read('/api/2/serverInfo', serverInfo)).baseUrl : undefined;
  const translatedTypes = edition === 'Cloud' && isTranslated ? await readTranslatedTypes(api) : undefined;
  return { ...nameAndFilter, edition, site, translatedTypes };
}

export const board: Collection<Jira, Board> = {
  name: 'Board',
  keyOf: (_, { scopeId }) => scopeId,
  async *collect(context) {
    const current = await readBoard(context);
    yield current ? { items: [current] } : { removed: [context.scope.scopeId] };
  },
  into: asScope('JiraBoard', convertBoard),
};
