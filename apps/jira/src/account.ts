import { optionalToolText, ToolError, type ToolResponse, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { naming, TOKEN_SCOPES } from './api';

export type Edition = 'Cloud' | 'Data Center';

const myself = z.object({ displayName: z.string(), accountId: optionalToolText, locale: optionalToolText });

interface Account {
  name: string;
  edition: Edition;
  /** Whether Jira answers it in another language than English. */
  isTranslated: boolean;
}

/** Proves the credentials. Only Cloud's users have an `accountId`, which saves asking for the edition. */
export async function readAccount(api: ToolClient): Promise<Account> {
  const { displayName, accountId, locale } = await api
    .read('/api/2/myself', myself, { check: requireSignedIn })
    .catch(naming(TOKEN_SCOPES.account));
  return {
    name: displayName,
    edition: accountId ? 'Cloud' : 'Data Center',
    isTranslated: !(locale ?? 'en').startsWith('en'),
  };
}

/** Where anonymous callers are allowed, Jira serves a failed login as one of them, with a 200. */
export function requireSignedIn({ headers }: ToolResponse): void {
  if (/FAILED|DENIED/.test(headers['x-seraph-loginreason'] ?? '')) {
    throw new ToolError('credentials', 'The credentials were refused. The token may have expired.');
  }
}
