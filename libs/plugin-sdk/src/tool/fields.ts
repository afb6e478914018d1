import { httpUrl, id, pattern, text } from '@leadline/contracts';
import { z } from 'zod';
import { endpointField, hasCredentials, proxyField } from '../source/connections/secrets';
import { refdiffRule } from '../source/planning/repository-plan';

/** The fields that every connection to a tool has, besides its credentials. */
export const toolConnection = z.object({
  endpoint: endpointField,
  proxy: proxyField,
  caCert: text(100_000)
    .includes('-----BEGIN CERTIFICATE-----', 'must be a certificate in PEM form')
    .optional()
    .meta({ title: 'Private CA certificate', format: 'multiline', advanced: true }),
  rateLimitPerHour: z.int().min(0).optional().meta({
    title: 'Requests per hour',
    description: 'The most requests that Leadline may send in an hour. Leave blank for no limit',
    advanced: true,
  }),
});
export type ToolConnection = z.infer<typeof toolConnection>;

/** The tool's own numeric id of a scope. */
export const toolId = z.union([z.int().positive(), id], 'must be a positive whole number');

export const cloneUrl = httpUrl.refine((url) => !hasCredentials(url), 'must not hold credentials');

export const jobRules = {
  deploymentPattern: pattern.optional().meta({
    title: 'Deployment jobs',
    description: 'Jobs or stages whose name matches are deployments',
    examples: ['(?i)deploy'],
  }),
  productionPattern: pattern.optional().meta({
    title: 'Production jobs',
    description:
      'Deployment jobs whose name matches deploy to production. If blank, all do, except those that name another environment, such as staging',
    examples: ['(?i)prod'],
  }),
  branchPattern: pattern.optional().meta({
    title: 'Production branches',
    description: 'Only runs on a matching branch or tag can deploy to production. Leave blank to allow all',
    examples: ['^main$'],
  }),
};

/** The scope config of a tool that has repositories, issues and CI in one, such as GitHub or GitLab. */
export const forgeRules = z.object({
  ...jobRules,
  pipelinePattern: pattern.optional().meta({
    title: 'Production workflows',
    description: 'Only workflows or pipelines whose name matches can deploy to production. Leave blank to allow all',
    examples: ['(?i)deploy production'],
  }),
  envNamePattern: pattern.optional().meta({
    title: 'Production environments',
    description: "Deployments to a matching environment count as production. Leave blank to use the tool's own setting",
    examples: ['^prod'],
  }),
  releasesAsDeployments: z.boolean().optional().meta({
    title: 'Published releases are deployments',
    description: 'For teams that ship by publishing a release. The next sync fetches them. Prereleases do not count',
  }),
  issueTypeIncident: pattern.optional().meta({
    title: 'Incidents',
    selects: 'incidents',
    description: 'Issues with a matching label or type are incidents',
    examples: ['(?i)incident|outage'],
  }),
  ...refdiffRule,
});
export type ForgeRules = z.infer<typeof forgeRules>;
