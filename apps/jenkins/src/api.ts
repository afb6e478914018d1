import { basicAuthorization, type ToolApi } from '@leadline/plugin-sdk';
import type { Connection } from './forms';

export const api: ToolApi<Connection> = {
  root: ({ endpoint }) => endpoint,
  signIn: ({ username, password }) => basicAuthorization(username, password),
  permissions: () => 'the user needs Overall/Read, and Job/Read on the job and its folders',
};

/** A branch's job name is already escaped (`feature%2Fx`), and must be escaped again in a path. */
export function pathOf(fullName: string): string {
  const names = fullName.split('/').filter(Boolean);
  return names.map((name) => `/job/${encodeURIComponent(name)}`).join('');
}

/** Built from the endpoint, because Jenkins's own links use its configured host, which may be wrong behind a proxy. */
export function linkTo(endpoint: string, fullName: string): string {
  return `${endpoint.replace(/\/+$/, '')}${pathOf(fullName)}/`;
}
