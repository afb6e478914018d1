import { matcher } from '@leadline/contracts';
import type { DoraSettings } from '../settings';

/** `x[bot]` is a GitHub App, and `project_1_bot_…` the user of a GitLab access token. */
const BOT_NAME =
  /\[bot\]$|[-_ ]bot$|^(project|group)_\d+_bot|^(dependabot(-preview)?|renovate(bot)?|greenkeeper(io)?|github[- ]actions|mergify)$/i;

export function isBot({ authorName, authorIsBot }: { authorName: string | null; authorIsBot?: boolean }): boolean {
  return authorIsBot === true || BOT_NAME.test(authorName ?? '');
}

/** A pull request or a commit. */
interface Candidate {
  authorName: string | null;
  authorEmail?: string;
  authorIsBot?: boolean;
  labels?: string[];
}

export type Exclusion = (candidate: Candidate) => boolean;

export function exclusion({ excludeAuthors, excludeLabels, includeBots }: DoraSettings): Exclusion {
  const matches = matcher(excludeAuthors);
  const labels = new Set(excludeLabels);
  // A history has few authors and many commits, and RE2 is slow.
  const cache = new Map<string, boolean>();
  const isExcludedAuthor = (author: string | null | undefined): boolean => {
    if (!matches || !author) return false;
    const isMatch = cache.get(author) ?? matches(author);
    cache.set(author, isMatch);
    return isMatch;
  };
  return (candidate) =>
    (!includeBots && isBot(candidate)) ||
    isExcludedAuthor(candidate.authorName) ||
    isExcludedAuthor(candidate.authorEmail) ||
    (candidate.labels ?? []).some((label) => labels.has(label));
}

/** Whether any of some labels is among `wanted`, in any case. */
export function hasLabelOf(wanted: string[]): (labels: string[]) => boolean {
  const lowered = new Set(wanted.map((label) => label.toLowerCase()));
  return (labels) => labels.some((label) => lowered.has(label.toLowerCase()));
}
