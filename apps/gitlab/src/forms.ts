import { name, text } from '@leadline/contracts';
import { cloneUrl, endpointField, secret, toolConnection, toolId, type ForgeRules } from '@leadline/plugin-sdk';
import { z } from 'zod';

export const connection = toolConnection.extend({
  endpoint: endpointField.meta({ examples: ['https://gitlab.com'] }),
  token: secret('Access token').meta({ description: 'With the scopes read_api and read_repository' }),
});
export type Connection = z.infer<typeof connection>;

export const scope = z
  .object({
    gitlabId: toolId,
    name: name.optional(),
    pathWithNamespace: text(1000).optional(),
    httpUrlToRepo: cloneUrl.optional(),
  })
  .refine((project) => project.pathWithNamespace ?? project.httpUrlToRepo, {
    path: ['pathWithNamespace'],
    error: 'is required unless httpUrlToRepo is given',
  });
export type Scope = z.infer<typeof scope>;

export interface Gitlab {
  connection: Connection;
  scope: Scope;
  rules: ForgeRules;
}

/** An endpoint may be the site or its REST root. */
export function siteOf(endpoint: string): string {
  return endpoint.replace(/(\/api\/v4)?\/*$/, '');
}

/**
 * GitLab's clone URLs use its configured host, which behind a proxy may differ from the endpoint. So the URL is built
 * from the endpoint, unless the user gave one with a different path.
 */
export function cloneUrlOf({ httpUrlToRepo, pathWithNamespace }: Scope, endpoint: string): string {
  const ownPath = `/${pathWithNamespace ?? ''}.git`;
  const isCustom = httpUrlToRepo && !(pathWithNamespace && httpUrlToRepo.endsWith(ownPath));
  return isCustom ? httpUrlToRepo : siteOf(endpoint) + ownPath;
}
