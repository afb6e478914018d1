import type { Output, sourceApi } from '@leadline/contracts';
import { basicAuthorization, secretsOfHeaders, secretsOfProxy, spellingsOf } from '@leadline/plugin-sdk';
import type { GitOptions } from '../git/git';
import { isHttp } from './git-url';

export type Access = Output<typeof sourceApi.gitAccess>;

/** How git reaches one repository. */
export interface Transport extends Pick<GitOptions, 'config' | 'environment' | 'secrets' | 'stallMs'> {
  url: string;
  caCert?: string;
}

const STALL_MS = 120_000;

export function networkTransport(url: string, { credentials, proxy, caCert }: Access): Transport {
  const environment = { GIT_ALLOW_PROTOCOL: 'http:https:ssh:git' };
  if (!isHttp(url)) return { url, environment, stallMs: STALL_MS };
  const scope = `http.${new URL(url).origin}/`;
  const basic = credentials && basicAuthorization(credentials.username, credentials.password);
  return {
    url,
    caCert,
    stallMs: STALL_MS,
    config: {
      // After a redirect git would send the header on to the new host, whatever scope it was given.
      ...(basic && {
        [`${scope}.extraHeader`]: `Authorization: ${basic.Authorization}`,
        'http.followRedirects': 'false',
      }),
      ...(proxy && { 'http.proxy': proxy }),
    },
    // The machine's exceptions are for the machine's proxy, not for a connection's own.
    environment: { ...environment, ...(proxy && { NO_PROXY: '', no_proxy: '' }) },
    secrets: spellingsOf([...secretsOfHeaders(basic ?? {}), ...secretsOfProxy(proxy)]),
  };
}

const ADVICE: [symptom: RegExp, advice: string][] = [
  [
    /could not read Username|Authentication failed/,
    "it needs valid credentials: check the connection's endpoint and token",
  ],
  [/returned error: 30\d/, 'it has moved, and credentials follow no redirect: use its new URL'],
];

/** Adds advice to git's message for the common failures. */
export function withAdvice(cause: string): string {
  const [, advice] = ADVICE.find(([symptom]) => symptom.test(cause)) ?? [];
  return advice ? `${advice} (${cause})` : cause;
}
