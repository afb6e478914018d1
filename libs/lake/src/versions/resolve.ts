import type { Link } from '@leadline/contracts';
import type { ProductionDeployment } from '../readers/arrivals';
import type { HeldCommit } from '../readers/history';

/** A SHA, a short SHA, a tag or a version, as a tool or a manifest wrote it. */
export interface NamedVersion {
  name: string;
  /** The repository or the image that it is a version of, where known. */
  source: string | null;
}

/** A commit that a name may mean. */
export interface Match extends HeldCommit {
  linkedBy: Extract<Link, 'sha' | 'tag'>;
}

export interface DeployedCommit extends HeldCommit, Pick<NamedVersion, 'source'> {
  linkedBy: Extract<Link, 'sha' | 'tag' | 'manifest'>;
}

/** The head of a merged pull request. Its repositories are those of the commit that it landed as. */
export interface DeployedHead extends HeldCommit {
  landingSha: string;
}

/** An arrival in a production environment, with what its names mean in a project. */
export interface Arrival extends Omit<ProductionDeployment, 'commits'> {
  commits: DeployedCommit[];
  heads: DeployedHead[];
  /** The names that are no commit of the project. That of a pull request's head may be among them. */
  unknown: NamedVersion[];
  /** It is of a manifest repository's commit whose files have not been read yet. */
  hasUnreadManifests: boolean;
}

/** Looks up the commits that SHAs and tags name. */
export interface VersionIndex {
  /** The tags of that name if there are any, as in git, else the commits whose SHA starts so. */
  matchesOf: (name: string) => Match[];
  /** A repository's name and address. */
  namesOf: (repoId: string) => string[];
}

/** As git prints them. A shorter one could be anything, unless a tool says that it is a commit and git has just one. */
export const SHORTEST_PRINTED_SHA = 7;

/** `app` of `https://git.example.com/shop/app.git`, `git@example.com:app` and `registry.example.com/shop/app`. */
function lastSegment(address: string): string {
  const path = address.replace(/(\.git)?\/*$/, '').toLowerCase();
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf(':')) + 1);
}

function isSourceOf({ repoIds }: HeldCommit, source: string | null, { namesOf }: VersionIndex): boolean {
  return source !== null && repoIds.flatMap(namesOf).some((name) => lastSegment(name) === lastSegment(source));
}

/** The one commit that a name means. Where repositories disagree on a tag, the version's source decides. */
export function matchOf({ name, source }: NamedVersion, index: VersionIndex): Match | undefined {
  const all = index.matchesOf(name);
  const isTag = all[0]?.linkedBy === 'tag';
  const [match, other] = all.length > 1 && isTag ? all.filter((one) => isSourceOf(one, source, index)) : all;
  return other ? undefined : match;
}

const [COINCIDENTAL, LIKELY, CERTAIN] = [0, 1, 2];

/** How certain it is that a version is of the commit's repository. It is likely with no source, or with one like `shop-web` for `shop`. */
function certaintyOf(match: Match, source: string | null, index: VersionIndex): number {
  if (match.linkedBy === 'sha' || isSourceOf(match, source, index)) return CERTAIN;
  const words = (text: string): string => `-${text.toLowerCase().replace(/[^a-z\d]+/g, '-')}-`;
  const names = match.repoIds.flatMap(index.namesOf).map(lastSegment);
  return source === null || names.some((name) => words(source).includes(words(name))) ? LIKELY : COINCIDENTAL;
}

/**
 * The commits that these versions mean. The version of a chart or of another image may equal a tag by chance. So for each
 * repository only the most certain matches count, and coincidental ones only if they agree.
 */
export function resolveVersions(versions: NamedVersion[], index: VersionIndex): Pick<Arrival, 'commits' | 'unknown'> {
  const found: { version: NamedVersion; match: Match; certainty: number }[] = [];
  for (const version of versions) {
    const match = matchOf(version, index);
    if (match) found.push({ version, match, certainty: certaintyOf(match, version.source, index) });
  }
  const taken = found.filter(({ match, certainty }) =>
    found
      .filter((other) => other.match.sha !== match.sha)
      .filter((other) => other.match.repoIds.some((repoId) => match.repoIds.includes(repoId)))
      .every((other) => certainty > COINCIDENTAL && other.certainty <= certainty),
  );
  const commits: DeployedCommit[] = [];
  for (const { version, match } of taken) {
    if (!commits.some(({ sha }) => sha === match.sha)) commits.push({ source: version.source, ...match });
  }
  return { commits, unknown: versions.filter((version) => !taken.some((one) => one.version === version)) };
}

/** Most versions in manifests are of other software. A commit that the deployment names wins over one in its files. */
export function commitsOfManifests(versions: NamedVersion[], arrival: Arrival, index: VersionIndex): DeployedCommit[] {
  const named = arrival.commits.filter(({ linkedBy }) => linkedBy !== 'manifest').flatMap(({ repoIds }) => repoIds);
  const plausible = versions
    .filter(({ name }) => name.length >= SHORTEST_PRINTED_SHA || index.matchesOf(name)[0]?.linkedBy === 'tag')
    // Unlike a deployment's own entry, a version without an image could be of anything.
    .map(({ name, source }) => ({ name, source: source ?? '' }));
  return resolveVersions(plausible, index)
    .commits.filter(({ repoIds }) => !repoIds.some((repoId) => named.includes(repoId)))
    .map((commit) => ({ ...commit, linkedBy: 'manifest' }));
}

/**
 * The unresolved names that identify a fixed version, normalised. Names such as `main`, `latest` and `hotfix/shop-12`
 * move between deployments, and are left out.
 */
export function unknownVersionsOf({ unknown }: Pick<Arrival, 'unknown'>): NamedVersion[] {
  return unknown.flatMap(({ name, source }) => {
    // A long number is more likely a time or a counter, whose first digits are all alike.
    if (/^(?!\d+$)[\da-f]{7,64}$/i.test(name))
      return { name: name.slice(0, SHORTEST_PRINTED_SHA).toLowerCase(), source };
    return /^[^/]*\d[^/]*$|\d\.\d/.test(name) ? { name: name.replace(/^v(?=\d)/i, ''), source } : [];
  });
}

/**
 * Tags that no rule chose count as deployments only until a tool reports deploying their repository. From then on, and
 * for the commits that it deploys, they would count each release twice.
 */
export function withoutSupersededTags(inOrder: Arrival[]): Arrival[] {
  if (!inOrder.some(({ isGuessedRelease }) => isGuessedRelease)) return inOrder;
  const reportedOf = ({ origin, commits, heads }: Arrival): HeldCommit[] =>
    origin === 'TAG' ? [] : [...commits, ...heads];
  const reportedShas = new Set(inOrder.flatMap(reportedOf).map(({ sha }) => sha));
  const reportedRepoIds = new Set<string>();
  return inOrder.filter((arrival) => {
    for (const { repoIds } of reportedOf(arrival)) for (const id of repoIds) reportedRepoIds.add(id);
    const isSuperseded = ({ sha, repoIds }: HeldCommit): boolean =>
      reportedShas.has(sha) || repoIds.some((id) => reportedRepoIds.has(id));
    return !(arrival.isGuessedRelease && arrival.commits.some(isSuperseded));
  });
}

/** How it is linked to the project's commits, except those of manifest repositories. Empty if it is untraced. */
export function linksOf({ commits, heads }: Arrival, manifestRepoIds: ReadonlySet<string>): Link[] {
  const work = commits.filter(({ repoIds }) => !repoIds.every((repoId) => manifestRepoIds.has(repoId)));
  return [...work.map(({ linkedBy }) => linkedBy), ...heads.map((): Link => 'pullRequestHead')];
}
