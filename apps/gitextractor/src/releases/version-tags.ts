export interface Tag {
  /** Without `refs/tags/`. */
  name: string;
  commitSha: string;
  createdDate: Date | null;
}

/** The releases that share a prefix. */
export interface Series {
  /** In lower case and without its separator or `v`, so empty for plain versions. */
  prefix: string;
  /** Oldest first. */
  tags: Tag[];
  /** How many of them are from the two years up to the repository's newest version tag. */
  recent: number;
}

interface VersionTag {
  tag: Tag;
  prefix: string;
  version: string;
  suffix: string;
}

const DATE = String.raw`(?:19|20)\d\d(?<mark>[-._]?)(?:0[1-9]|1[0-2])\k<mark>(?:0[1-9]|[12]\d|3[01])`;
/** A date may go on with a time, a counter or a short SHA. */
const CALENDAR = String.raw`(?<!\d)${DATE}(?:\d{4}|\d{6})?(?:[-._T]\d+)*Z?(?:[-._][\da-f]{7,40})?(?![\da-z])`;
/**
 * The first that fits is taken, since in `pcre2-10.4` only the dots are the version's. One number alone is none of them:
 * projects move a tag such as `v1` from release to release.
 */
const VERSIONS = [new RegExp(String.raw`${CALENDAR}|\d+(?:\.\d+)+`), /\d+(?:_\d+)+/, /\d+(?:-\d+){2,}/, /\d+(?=\+\d)/];

/** Build metadata, a word for "final", or a patch level. Any other suffix marks a pre-release. */
const FINAL_SUFFIX = /^(?:[-._]?(?:final|ga|release|stable|lts|(?:p|post|patch)\d+))?(?:\+[\w.-]+)?$/i;
const PRE_RELEASE_PREFIX =
  /(?:^|[-_/.])(?:alpha|beta|rc|pre|prerelease|preview|canary|nightly|weekly|snapshot|dev|staging)$/;

const RECENT_YEARS = 2;

export function timeOf({ createdDate }: Tag): number {
  return createdDate?.getTime() ?? 0;
}

function parse(tag: Tag): VersionTag | undefined {
  const found = VERSIONS.map((form) => form.exec(tag.name)).find(Boolean);
  if (!found) return undefined;
  const prefix = tag.name
    .slice(0, found.index)
    .toLowerCase()
    .replace(/(?:(?:^|[-_/@.])v)?[-_/@.]{0,2}$/, '');
  if (PRE_RELEASE_PREFIX.test(prefix)) return undefined;
  return { tag, prefix, version: found[0], suffix: tag.name.slice(found.index + found[0].length) };
}

/** The versions that are neither pre-releases nor moving tags. */
function releasesAmong(versions: VersionTag[]): VersionTag[] {
  const byName = new Map(versions.map(({ tag }) => [tag.name, tag]));
  const finals = versions.filter(({ tag, suffix }) => {
    if (!/^[a-z]$/.test(suffix)) return FINAL_SUFFIX.test(suffix);
    // `3.7a` is a patch when it follows `3.7`, and an alpha when it comes first.
    const base = byName.get(tag.name.slice(0, -1));
    return base !== undefined && timeOf(base) < timeOf(tag);
  });
  // `v1.2` on the commit of `v1.2.3` is another name for it, which will move on to `v1.2.4`.
  const keyOf = ({ tag, prefix }: VersionTag, version: string): string => `${tag.commitSha} ${prefix} ${version}`;
  const aliases = new Set(
    finals.flatMap((each) => /^\d+\.\d+(?=\.\d)/.exec(each.version)?.map((minor) => keyOf(each, minor)) ?? []),
  );
  return finals.filter((each) => !aliases.has(keyOf(each, each.version)));
}

/**
 * A repository's version tags by prefix, with its releases first: plain versions if any is recent, otherwise the prefix
 * with the most recent releases. Of equals, the one that is named after the repository wins, then the longer history.
 */
export function seriesOf(tags: Tag[], repositoryName: string): Series[] {
  const releases = releasesAmong(tags.flatMap((tag) => parse(tag) ?? [])).sort((a, b) => timeOf(a.tag) - timeOf(b.tag));
  const since = new Date(releases.at(-1)?.tag.createdDate ?? 0);
  since.setUTCFullYear(since.getUTCFullYear() - RECENT_YEARS);

  const byPrefix = new Map<string, Series>();
  for (const { prefix, tag } of releases) {
    const series = byPrefix.get(prefix) ?? { prefix, tags: [], recent: 0 };
    byPrefix.set(prefix, series);
    series.tags.push(tag);
    if (timeOf(tag) >= since.getTime()) series.recent++;
  }
  const isCurrentPlain = ({ prefix, recent }: Series): number => Number(prefix === '' && recent > 0);
  const isNamedAfterRepository = ({ prefix }: Series): number =>
    Number(prefix.split('/').at(-1) === repositoryName.toLowerCase());
  return [...byPrefix.values()].sort(
    (a, b) =>
      isCurrentPlain(b) - isCurrentPlain(a) ||
      b.recent - a.recent ||
      isNamedAfterRepository(b) - isNamedAfterRepository(a) ||
      b.tags.length - a.tags.length ||
      (a.prefix < b.prefix ? -1 : 1),
  );
}
