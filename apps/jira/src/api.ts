import {
  basicAuthorization,
  isToolError,
  optionalToolText,
  ToolError,
  type ToolApi,
  type ToolClient,
  type ToolResponse,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Connection } from './forms';

/** An endpoint is the site's address, with or without `/rest/`. */
export function siteOf(endpoint: string): string {
  return endpoint.replace(/(\/rest(\/api\/(2|3|latest))?)?\/*$/, '');
}

export const api: ToolApi<Connection> = {
  root: ({ endpoint }) => `${siteOf(endpoint)}/rest`,
  signIn: ({ username, password, token }) =>
    username ? basicAuthorization(username, password ?? token ?? '') : { Authorization: `Bearer ${token}` },
  permissions: ({ headers }) =>
    headers['x-authentication-denied-reason']?.includes('CAPTCHA')
      ? 'after failed logins, the account must solve a CAPTCHA in a browser'
      : "the account needs Browse Projects and access to the board's filter. On Jira Cloud, give an e-mail address as username",
};

/** What a scoped API token of Jira Cloud needs for each part of the API. */
export const TOKEN_SCOPES = {
  account: 'read:jira-user',
  issues: 'read:jira-work',
  boardList: 'read:board-scope:jira-software with read:project:jira',
  boardConfiguration: 'read:board-scope.admin:jira-software with read:project:jira',
};

/** Jira returns 401 for a missing scope, as it does for wrong credentials, and does not name the scope. */
export function lacksScope(error: unknown): error is ToolError {
  return isToolError(error, 'credentials') && error.message.includes('scope does not match');
}

/** For `catch`: replaces a scope error with one that names the scope. */
export function explainingScope(scope: string): (error: unknown) => never {
  return (error) => {
    throw lacksScope(error) ? new ToolError('credentials', `The API token needs the scope ${scope}.`, 401) : error;
  };
}

export type Edition = 'Cloud' | 'Data Center';

const myself = z.object({ displayName: z.string(), accountId: optionalToolText, locale: optionalToolText });

interface Account {
  name: string;
  edition: Edition;
  /** Whether the account's language is not English, in which case Jira translates names. */
  isTranslated: boolean;
}

/** Checks the credentials. Only Cloud users have an `accountId`, so this also detects the edition. */
export async function readAccount(api: ToolClient): Promise<Account> {
  const { displayName, accountId, locale } = await api
    .read('/api/2/myself', myself, { check: requireSignedIn })
    .catch(explainingScope(TOKEN_SCOPES.account));
  return {
    name: displayName,
    edition: accountId ? 'Cloud' : 'Data Center',
    isTranslated: !(locale ?? 'en').startsWith('en'),
  };
}

/** If anonymous access is allowed, Jira treats a failed login as anonymous and returns 200. */
export function requireSignedIn({ headers }: ToolResponse): void {
  if (/FAILED|DENIED/.test(headers['x-seraph-loginreason'] ?? '')) {
    throw new ToolError('credentials', 'The credentials were refused. The token may have expired.');
  }
}
