import { name, text } from '@leadline/contracts';
import { cloneUrl, endpointField, secret, toolConnection, toolId, type ForgeRules } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { privateKeyOf } from './access/auth';

export const connection = toolConnection
  .extend({
    endpoint: endpointField.meta({
      description: 'On an Enterprise Server, https://HOST/api/v3',
      examples: ['https://api.github.com'],
    }),
    token: secret('Personal access token')
      .optional()
      .meta({ description: 'With the scopes repo and read:org. Not needed if you use a GitHub App' }),
    appId: z.union([z.int().positive(), name]).optional().meta({
      title: 'App ID',
      description: 'To use a GitHub App instead of a token. Its client ID also works (Enterprise Server 3.18 or later)',
      advanced: true,
    }),
    installationId: toolId.optional().meta({ title: 'Installation ID', advanced: true }),
    secretKey: secret("The App's private key").optional().meta({ advanced: true }),
  })
  .refine(({ token, appId, installationId, secretKey }) => token ?? (appId && installationId && secretKey), {
    path: ['token'],
    error: 'is required, unless appId, installationId and secretKey are given',
  })
  .refine(({ token, secretKey }) => !(token && secretKey), {
    path: ['token'],
    error: 'cannot be used together with secretKey: clear one of them',
  })
  .refine(({ secretKey }) => !secretKey || privateKeyOf(secretKey), {
    path: ['secretKey'],
    error: 'must be an RSA private key in PEM form',
  });
export type Connection = z.infer<typeof connection>;

/** Strict, because the name is used in URL paths without escaping. */
export const FULL_NAME = /^[\w-][\w.-]*\/(?!\.\.?$)[\w.-]+$/;

export const scope = z.object({
  githubId: toolId,
  name: name.optional(),
  fullName: text(200).regex(FULL_NAME, 'must be owner/name'),
  cloneUrl: cloneUrl.optional(),
});
export type Scope = z.infer<typeof scope>;

export interface Github {
  connection: Connection;
  scope: Scope;
  rules: ForgeRules;
}
