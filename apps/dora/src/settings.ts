import {
  doraService,
  FAILURE_SIGNALS,
  parse,
  pattern,
  text,
  type DomainScope,
  type MetricSetting,
} from '@leadline/contracts';
import { fingerprint } from '@leadline/plugin-sdk';
import { z } from 'zod';

/** Raise it with any change of the rules, so that no result builds on one of the old rules. */
export const RULES_VERSION = 3;

const labels = z.array(text(1000).min(1, 'must not be empty')).max(1000);

export const doraSettings = z.strictObject({
  deploymentUnit: z.enum(['run', 'commit', 'environment']).default('run').meta({
    title: 'One deployment is',
    description:
      'With run: all that one pipeline run or one delivery deploys. With commit: also later runs that take the same commits to more environments. With environment: each environment counts.',
  }),
  changes: z.enum(['auto', 'pullRequests', 'commits']).default('auto').meta({
    title: 'Changes',
    description: 'What lead time is measured on. With auto: pull requests where a repository has them, else commits.',
  }),
  excludeAuthors: pattern.default('').meta({
    title: 'Exclude authors',
    description: "A pattern on a change's author: the name, or for a commit also the email address.",
  }),
  excludeLabels: labels.default([]).meta({
    title: 'Exclude labels',
    description: 'Excludes pull requests with these labels.',
  }),
  includeBots: z.boolean().default(false).meta({
    title: 'Count bots',
    description: 'Keeps the changes of known bots, such as Dependabot and Renovate.',
  }),
  failureSignals: z
    .array(z.enum(FAILURE_SIGNALS))
    .default([...FAILURE_SIGNALS])
    .meta({ title: 'Failure signals', description: 'What makes a deployment count as failed.' }),
  failureWindowDays: z.number().positive().nullable().default(7).meta({
    title: 'Failure window in days',
    description: 'How long after a deployment a signal can still fail it. With null there is no limit.',
  }),
  hotfixPattern: pattern.default('^hotfix[/-]').meta({
    title: 'Hotfix branches',
    description: "A pattern on a pull request's source branch that makes it a hotfix. Blank means none.",
  }),
  hotfixLabels: labels.default(['hotfix']).meta({
    title: 'Hotfix labels',
    description: 'A pull request with any of these labels is a hotfix too.',
  }),
  excludeIncidentLabels: labels.default([]).meta({
    title: 'Exclude incident labels',
    description: 'Excludes incidents with these labels, such as provider outages and planned maintenance.',
  }),
});
export type DoraSettings = z.infer<typeof doraSettings>;

export function settingsOf(metrics: MetricSetting[]): DoraSettings {
  const option = metrics.find(({ pluginName }) => pluginName === 'dora')?.pluginOption;
  return parse(doraSettings, option ?? {}, 'dora.pluginOption');
}

/** A hash of all that a calculation depends on outside the lake. */
export function inputsDigest(settings: DoraSettings, scopes: DomainScope[]): string {
  return fingerprint([RULES_VERSION, settings, scopes]);
}

export function enablesDora(metrics: MetricSetting[]): boolean {
  return metrics.some(({ pluginName, enable }) => pluginName === doraService.name && enable);
}
