import { doraSettings } from '../settings';
import { calculate } from './calculate';

/** Tests tell time in hours from this moment. */
const START = Date.UTC(2026, 0, 5);
export const HOUR = 3600;
export const ms = (hours) => START + hours * HOUR * 1000;
export const at = (hours) => new Date(ms(hours));

/** An arrival that is a run of its own. `of` is the commit of the repository `shop` that it deploys. */
export function deployment(id, hour, { of = id, deploymentKey = id, ...more } = {}) {
  return {
    ...{ id, rolloutId: id, name: id, deploymentKey, stepKeys: [deploymentKey], finishedAt: ms(hour) },
    ...{ cicdScopeId: 'ci', displayTitle: null, url: null, originalEnvironment: null, heads: [], unknown: [] },
    ...{ commits: [{ sha: of, repoIds: ['shop'], linkedBy: 'sha' }], ...more },
  };
}

/** `deploymentId` is the first deployment that holds it; `base` is the baseline. */
export function commit(sha, hour, deploymentId, more = {}) {
  return {
    ...{ sha, authoredAt: ms(hour), deploymentId, inBaseline: deploymentId === 'base' },
    ...{ repoIds: ['shop'], authorName: 'Ada', authorEmail: 'ada@example.com' },
    ...{ isMerge: false, revertedShas: [], pickedShas: [], ...more },
  };
}

export function request(key, { opened, merged, lists = [], ...more }) {
  return {
    ...{ id: `request-${key}`, pullRequestKey: String(key), baseRepoId: 'shop', title: `Request ${key}`, url: null },
    ...{ authorName: 'Ada', authorIsBot: false, labels: [], headRef: 'topic', revertedKey: null, comments: [] },
    ...{ mergeCommitSha: null, squashCommitSha: null, headCommitSha: null },
    ...{ createdDate: at(opened), mergedDate: at(merged), commits: lists.map((sha) => ({ sha, authoredAt: null })) },
    ...more,
  };
}

export function incident(id, opened, resolved, more = {}) {
  const times = { createdDate: at(opened), resolutionDate: resolved === null ? null : at(resolved) };
  const causes = { deploymentKey: null, commitSha: null };
  return { id, incidentKey: id, scopeId: 'board', title: id, url: null, labels: [], ...causes, ...times, ...more };
}

/** Unless a test says otherwise, the project deployed at hours 0, 10, 20 and 300. */
export function resultOf({ commits = [], settings = {}, corrections = [], ...facts }) {
  const defaults = {
    repos: new Map([['shop', { id: 'shop', name: 'team/shop', url: 'https://git.example.com/team/shop.git' }]]),
    arrivals: [deployment('base', 0), deployment('d10', 10), deployment('d20', 20), deployment('d300', 300)],
    commits: new Map(commits.map((it) => [it.sha, it])),
    ...{ pullRequests: [], incidents: [], rollbacks: [], copies: [], describedReverts: [] },
    ...{ manifestRepoIds: new Set(), incidentCommits: new Map(commits.map(({ sha }) => [sha, sha])) },
  };
  return calculate({ ...defaults, ...facts }, doraSettings.parse(settings), corrections);
}
