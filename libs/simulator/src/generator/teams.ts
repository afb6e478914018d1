import type { Trend } from './calendar';
import type { Choices } from './random';

export type MergeMethod = 'merge' | 'squash' | 'fastForward';

/** How a team recovers from a failed deployment. A `configChange` needs no deployment. */
export type RecoveryMethod = 'rollback' | 'revert' | 'hotfix' | 'configChange';

export interface Tools {
  /** With plain `git` there are no pull requests: a change is known only by its commits. */
  code: 'gitlab' | 'github' | 'git';
  /** `forge` is its CI, with environment records. Jenkins has a job for each environment, or stages. */
  deployments: 'forge' | 'jenkinsJobs' | 'jenkinsStages' | 'webhook';
  issues: 'forge' | 'jiraBoard' | 'jiraServiceProject' | 'webhook';
}

/** Durations are medians in office hours, unless they say otherwise. */
export interface Habits {
  mergeMethod: MergeMethod;
  changesPerDay: Trend;
  /** The share of changes that a bot makes. */
  botShare: number;
  codingHours: Trend;
  /** From opening a request to merging it. */
  reviewHours: Trend;
  /** From a merge to the deployment that takes it, and all that has merged meanwhile. */
  deployWaitHours: Trend;
  /** The share of planned deployments that break production. */
  failureRate: Trend;
  /** In elapsed hours, not office hours. */
  repairHours: Trend;
  /** Used in rotation. */
  recoveryMethods: Choices<RecoveryMethod>;
}

export interface Team {
  name: string;
  group: string;
  summary: string;
  /** Parts of its product, which name its changes, files and components. */
  subjects: Choices<string>;
  tools: Tools;
  habits: Habits;
}

export const TEAMS: Team[] = [
  {
    name: 'checkout',
    group: 'shop',
    summary: 'Code in GitLab, deployments in Jenkins, incidents in Jira. It has sped up over the year.',
    subjects: ['cart', 'vouchers', 'payment form', 'address book', 'tax rules', 'receipts'],
    tools: { code: 'gitlab', deployments: 'jenkinsJobs', issues: 'jiraBoard' },
    habits: {
      mergeMethod: 'merge',
      changesPerDay: [1.2, 2.2],
      botShare: 0.08,
      codingHours: [8, 4],
      reviewHours: [14, 4],
      deployWaitHours: [22, 6],
      failureRate: [0.16, 0.06],
      repairHours: [9, 2],
      recoveryMethods: ['hotfix', 'rollback', 'revert', 'configChange'],
    },
  },
  {
    name: 'search',
    group: 'shop',
    summary: 'All on GitLab. Small squashed changes reach production within hours.',
    subjects: ['ranking', 'suggestions', 'filters', 'indexer', 'synonyms', 'result page'],
    tools: { code: 'gitlab', deployments: 'forge', issues: 'forge' },
    habits: {
      mergeMethod: 'squash',
      changesPerDay: [2.4, 3],
      botShare: 0.12,
      codingHours: [1.2, 0.8],
      reviewHours: [1.5, 1],
      deployWaitHours: [1, 0.6],
      failureRate: [0.04, 0.03],
      repairHours: [0.4, 0.25],
      recoveryMethods: ['rollback', 'revert', 'rollback', 'configChange', 'hotfix'],
    },
  },
  {
    name: 'ledger',
    group: 'finance',
    summary:
      'Code in GitLab, incidents in a Jira service project. Its releases through Jenkins grow rarer and riskier.',
    subjects: ['invoices', 'payouts', 'audit trail', 'exchange rates', 'month-end report'],
    tools: { code: 'gitlab', deployments: 'jenkinsStages', issues: 'jiraServiceProject' },
    habits: {
      mergeMethod: 'fastForward',
      changesPerDay: [0.8, 0.6],
      botShare: 0,
      codingHours: [18, 26],
      reviewHours: [20, 36],
      deployWaitHours: [50, 90],
      failureRate: [0.22, 0.42],
      repairHours: [26, 44],
      recoveryMethods: ['hotfix', 'revert', 'configChange', 'rollback'],
    },
  },
  {
    name: 'storefront',
    group: 'web',
    summary: 'All on GitHub. It deploys on most days, but its reviews have slowed as it has grown.',
    subjects: ['home page', 'product page', 'wish list', 'navigation', 'image gallery'],
    tools: { code: 'github', deployments: 'forge', issues: 'forge' },
    habits: {
      mergeMethod: 'squash',
      changesPerDay: [1, 1.8],
      botShare: 0.2,
      codingHours: [3, 4],
      reviewHours: [3, 16],
      deployWaitHours: [5, 5],
      failureRate: [0.11, 0.14],
      repairHours: [2, 3],
      recoveryMethods: ['revert', 'hotfix', 'rollback', 'revert', 'configChange'],
    },
  },
  {
    name: 'warehouse',
    group: 'logistics',
    summary: 'Plain git, with deployments and incidents by webhook. It ships weekly, and has learnt to recover fast.',
    subjects: ['stock count', 'picking list', 'label printer', 'returns', 'carrier feed'],
    tools: { code: 'git', deployments: 'webhook', issues: 'webhook' },
    habits: {
      mergeMethod: 'fastForward',
      changesPerDay: [0.9, 0.9],
      botShare: 0,
      codingHours: [5, 5],
      reviewHours: [0.5, 0.5],
      deployWaitHours: [26, 20],
      failureRate: [0.26, 0.16],
      repairHours: [14, 0.8],
      recoveryMethods: ['rollback', 'configChange', 'revert'],
    },
  },
];
