import { createPrivateKey, sign, type KeyObject } from 'node:crypto';
import { ignoring, ToolError, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Connection } from '../forms';

// GitHub accepts a lifetime of at most ten minutes, and recommends backdating to allow for clock drift.
const BACKDATED_SECONDS = 60;
const LIFETIME_SECONDS = 9 * 60;

/** Parses an RSA key, even if a form or an environment variable dropped or escaped its line breaks. */
export function privateKeyOf(pem: string): KeyObject | undefined {
  const [, label, body] = /-----BEGIN ([A-Z ]+)-----([^-]+)-----END/.exec(pem) ?? [];
  if (!label || !body) return undefined;
  try {
    const key = createPrivateKey(`-----BEGIN ${label}-----\n${body.replace(/\\n|\s/g, '')}\n-----END ${label}-----`);
    return key.asymmetricKeyType === 'rsa' ? key : undefined;
  } catch {
    return undefined;
  }
}

/** The JWT that authenticates a GitHub App. */
function appJwt(appId: string | number, key: KeyObject, now: Date): string {
  const iat = Math.floor(now.getTime() / 1000) - BACKDATED_SECONDS;
  const signed = [
    { alg: 'RS256', typ: 'JWT' },
    { iss: String(appId), iat, exp: iat + LIFETIME_SECONDS },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${sign('sha256', Buffer.from(signed), key).toString('base64url')}`;
}

// The next version drops `merge_commit_sha`. This one is served until March 2028.
const API_VERSION = '2022-11-28';

export function headersWith(token: string): Record<string, string> {
  return {
    Authorization: `Bearer ${token}`,
    Accept: 'application/vnd.github+json',
    'X-GitHub-Api-Version': API_VERSION,
  };
}

export function isFineGrained({ token }: Connection): boolean {
  return token?.startsWith('github_pat_') ?? false;
}

/** The personal access token, or a new installation token of the App, which is valid for an hour. */
export async function tokenOf(connection: Connection, anonymous: ToolClient): Promise<string> {
  const { token, appId, installationId, secretKey = '' } = connection;
  if (token) return token;
  const key = privateKeyOf(secretKey);
  if (!appId || !installationId || !key) throw new ToolError('credentials', 'The connection has no token and no App');
  const requestToken = (now: Date): Promise<{ token: string }> =>
    anonymous.read(`/app/installations/${installationId}/access_tokens`, z.object({ token: z.string() }), {
      body: {},
      headers: headersWith(appJwt(appId, key, now)),
    });
  // A 401 may be caused by our clock. The response carries GitHub's time, so the second attempt uses that.
  const granted = await requestToken(new Date())
    .catch(ignoring('credentials'))
    .then((first) => first ?? requestToken(anonymous.now()))
    .catch(ignoring('notFound'));
  if (granted) return granted.token;
  throw new ToolError('notFound', `App ${appId} has no installation ${installationId} at this endpoint.`);
}
