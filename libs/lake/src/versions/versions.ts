import { append, groupBy, type DomainScope } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { Manifests } from '../manifests/manifests';
import { scopeIds } from '../readers/activity';
import { readArrivals, type ProductionDeployment } from '../readers/arrivals';
import { History } from '../readers/history';
import { mapPaced } from '../readers/paced';
import { LANDING_SHA } from '../reviews/tables';
import {
  commitsOfManifests,
  matchOf,
  SHORTEST_PRINTED_SHA,
  resolveVersions,
  withoutSupersededTags,
  type Arrival,
  type DeployedHead,
  type VersionIndex,
  type Match,
} from './resolve';

/** Four digits at least, as in git. */
const SHA_PREFIX = /^[\da-f]{4,64}$/i;

const isFullSha = (name: string): boolean => [40, 64].includes(name.length) && SHA_PREFIX.test(name);
const isPrintedSha = (name: string): boolean => SHA_PREFIX.test(name) && name.length >= SHORTEST_PRINTED_SHA;

const COMPLETIONS = `
  select given, sha from unnest($1::text[]) given,
    lateral (select sha from commits where sha >= lower(given) and sha < lower(given) || 'g' offset 0) completed`;

const TAGS = `
  select substr(name, length('refs/tags/') + 1) as tag, commit_sha as sha from refs
  where repo_id = any($1) and ref_type = 'TAG' and substr(name, length('refs/tags/') + 1) = any($2) order by commit_sha`;

const HEADS = `
  select given, head.* from unnest($2::text[]) given, lateral (
    select head_commit_sha as sha, ${LANDING_SHA} as "landingSha", base_repo_id as "baseRepoId", status
    from pull_requests where head_commit_sha >= given and head_commit_sha < given || 'g' offset 0
  ) head
  where "baseRepoId" = any($1) and status = 'MERGED' order by given, "landingSha", "baseRepoId"`;

const LANDINGS = `
  select distinct on (given) given, ${LANDING_SHA} as "landingSha" from unnest($2::text[]) given, lateral (
    select id from pull_requests where head_commit_sha >= lower(given) and head_commit_sha < lower(given) || 'g'
    union all
    select pull_request_id from pull_request_commits where commit_sha >= lower(given) and commit_sha < lower(given) || 'g'
  ) listing join pull_requests using (id)
  where base_repo_id = any($1) and status = 'MERGED' and ${LANDING_SHA} is not null order by given, merged_date, id`;

/** The name itself, and then with or without a leading `v`. */
function spellingsOfTag(name: string): string[] {
  const tag = name.replace(/^refs\/tags\//, '');
  return /^v\d/i.test(tag) ? [tag, tag.slice(1)] : [tag, `v${tag}`];
}

function addHeads(arrivals: Arrival[], heads: Map<string, DeployedHead[]>): void {
  for (const arrival of heads.size > 0 ? arrivals : []) {
    const shas = [...arrival.commits.map(({ sha }) => sha), ...arrival.unknown.map(({ name }) => name.toLowerCase())];
    arrival.heads = shas.flatMap((sha) => heads.get(sha) ?? []);
  }
}

export function manifestRepoIds(scopes: DomainScope[]): Set<string> {
  return new Set(
    scopeIds(
      scopes.filter(({ filter }) => filter?.manifests),
      'repos',
    ),
  );
}

/** Finds the commits that deployments and incidents name. */
export class Versions {
  private readonly history: History;

  constructor(private readonly store: Store) {
    this.history = new History(store);
  }

  /** A project's arrivals in production, in order of finish, then id. */
  async arrivals(scopes: DomainScope[]): Promise<Arrival[]> {
    const repoIds = scopeIds(scopes, 'repos');
    const reported = await readArrivals(this.store, scopes);
    const names: string[] = [];
    for (const { commits } of reported) for (const { commitSha } of commits) names.push(commitSha);
    const namedShas = new Set(names.filter(isPrintedSha).map((name) => name.toLowerCase()));
    const [index, heads] = await Promise.all([this.index(repoIds, names), this.heads(repoIds, namedShas)]);
    const arrivals = await mapPaced(reported, (arrival): Arrival => {
      const versions = arrival.commits.map(({ commitSha, repoUrl }) => ({ name: commitSha, source: repoUrl }));
      const { commits, unknown } = resolveVersions(versions, index);
      if (arrival.origin === 'TAG') for (const commit of commits) commit.linkedBy = 'tag';
      // Changed in place: copying 20,000 deployments would take longer than resolving them.
      const named: Omit<ProductionDeployment, 'commits'> = arrival;
      return Object.assign(named, { commits, unknown, heads: [], hasUnreadManifests: false });
    });
    const otherShas = new Set<string>();
    for (const { commits } of arrivals) for (const { sha } of commits) if (!namedShas.has(sha)) otherShas.add(sha);
    addHeads(arrivals, new Map([...heads, ...(await this.heads(repoIds, otherShas))]));
    await this.addManifestReferences(scopes, arrivals);
    return withoutSupersededTags(arrivals);
  }

  /** The full SHA of each of these names that means one commit of the repositories. */
  async commits(repoIds: string[], names: string[]): Promise<Map<string, string>> {
    const index = await this.index(repoIds, names);
    return new Map(
      names.flatMap((name) => {
        const match = matchOf({ name, source: null }, index);
        return match ? [[name, match.sha]] : [];
      }),
    );
  }

  /** As `commits`. A commit of a pull request that git does not have gives the commit that the request landed as. */
  async commitsOrLandings(repoIds: string[], names: string[]): Promise<Map<string, string>> {
    const found = await this.commits(repoIds, names);
    const missing = names.filter((name) => !found.has(name) && isPrintedSha(name));
    const landings = await this.store.query<{ given: string; landingSha: string }>(LANDINGS, [repoIds, missing]);
    for (const { given, landingSha } of landings) found.set(given, landingSha);
    return found;
  }

  private async index(repoIds: string[], names: string[]): Promise<VersionIndex> {
    const byKind = groupBy([...new Set(names)], isFullSha);
    const others = byKind.get(false) ?? [];
    const [completions, tags, repos] = await Promise.all([
      this.store.query<{ given: string; sha: string }>(COMPLETIONS, [others.filter((name) => SHA_PREFIX.test(name))]),
      this.store.query<{ tag: string; sha: string }>(TAGS, [repoIds, others.flatMap(spellingsOfTag)]),
      this.history.repos(repoIds),
    ]);
    for (const given of byKind.get(true) ?? []) completions.push({ given, sha: given.toLowerCase() });
    const holders = await this.history.holders(
      repoIds,
      [...completions, ...tags].map(({ sha }) => sha),
    );

    const [bySha, byTag] = [new Map<string, Match[]>(), new Map<string, Match[]>()];
    const add = (matches: typeof bySha, name: string, sha: string, linkedBy: Match['linkedBy']): void => {
      const held = holders.get(sha);
      // A mirror has the same tag on the same commit.
      if (held && matches.get(name)?.at(-1)?.sha !== sha) append(matches, name, { sha, repoIds: held, linkedBy });
    };
    for (const { given, sha } of completions) add(bySha, given, sha, 'sha');
    for (const { tag, sha } of tags) add(byTag, tag, sha, 'tag');
    const repoNames = new Map(repos.map(({ id, name, url }) => [id, url ? [name, url] : [name]]));
    return {
      matchesOf: (name) =>
        (byTag.size > 0 ? spellingsOfTag(name) : []).map((tag) => byTag.get(tag)).find(Boolean) ??
        bySha.get(name) ??
        [],
      namesOf: (repoId) => repoNames.get(repoId) ?? [],
    };
  }

  /** A deployment of a manifest repository also deploys the commits of the other repositories that its files name. */
  private async addManifestReferences(scopes: DomainScope[], arrivals: Arrival[]): Promise<void> {
    const manifestIds = manifestRepoIds(scopes);
    const otherIds = scopeIds(scopes, 'repos').filter((id) => !manifestIds.has(id));
    for (const { rowId, filter } of scopes.filter(({ table, rowId }) => table === 'repos' && manifestIds.has(rowId))) {
      const shasOf = ({ commits }: Arrival): string[] =>
        commits.filter(({ repoIds }) => repoIds.includes(rowId)).map(({ sha }) => sha);
      const references = await new Manifests(this.store).referencesAt(
        rowId,
        arrivals.flatMap(shasOf),
        filter?.paths ?? [],
      );
      const names = Array.from(references.values()).flatMap((list) => list.map(({ name }) => name));
      const index = await this.index(otherIds, names);
      for (const arrival of arrivals) {
        const shas = shasOf(arrival);
        const versions = shas
          .flatMap((sha) => references.get(sha) ?? [])
          .map(({ name, image }) => ({ name, source: image }));
        arrival.commits.push(...commitsOfManifests(versions, arrival, index));
        arrival.hasUnreadManifests ||= shas.some((sha) => !references.has(sha));
      }
    }
  }

  /** For each of these SHAs, which may be shortened, the merged pull requests whose head it is. */
  private async heads(repoIds: string[], shas: Set<string>): Promise<Map<string, DeployedHead[]>> {
    const rows = await this.store.query<Omit<DeployedHead, 'repoIds'> & { given: string; baseRepoId: string }>(HEADS, [
      repoIds,
      [...shas],
    ]);
    const holders = await this.history.holders(
      repoIds,
      rows.map(({ landingSha }) => landingSha),
    );
    const heads = new Map<string, DeployedHead[]>();
    for (const { given, sha, landingSha, baseRepoId } of rows) {
      const held = holders.get(landingSha);
      // The head of a fast-forward is a commit of the target branch like any other.
      if (sha !== landingSha || !held) append(heads, given, { sha, landingSha, repoIds: held ?? [baseRepoId] });
    }
    return heads;
  }
}
