import {
  counted,
  groupBy,
  listed,
  messageOf,
  projectService,
  proposalApi,
  readableRate,
  type Manifest,
  type ProjectCoverage,
  type ProjectState,
  type Proposal,
  type ScopeTable,
} from '@leadline/contracts';
import { Lake, parseLakeId, scopeIds, type Arrival } from '@leadline/lake';
import { Bus, log, PluginDirectory } from '@leadline/messaging';
import { isSameRepository, suggestionId } from '@leadline/plugin-sdk';
import { Injectable } from '@nestjs/common';
import {
  coverageOf,
  manifestCandidates,
  manifestShare,
  missingRepositories,
  type MissingRepository,
} from './repositories';

const RECENT_COMMITS = 100;

export interface AcceptableProposal extends Proposal {
  accept: (values?: string[]) => Promise<unknown>;
}

/** Readiness names a source that is down. The other sources' suggestions are still worth showing. */
function skipping(plugin: string): (error: unknown) => undefined {
  return (error) => {
    log.info({ plugin, problem: messageOf(error) }, 'A source made no suggestions');
  };
}

/** Gathers what might be changed in a project's set-up: rules from its sources, and repositories from the lake. */
@Injectable()
export class Proposals {
  constructor(
    private readonly lake: Lake,
    private readonly bus: Bus,
    private readonly directory: PluginDirectory,
  ) {}

  async of(state: ProjectState): Promise<AcceptableProposal[]> {
    const { scopes } = state;
    const [plugins, arrivals, incidents] = await Promise.all([
      this.directory.list(),
      this.lake.versions.arrivals(scopes),
      this.lake.evidence.count('incidents', scopeIds(scopes, 'boards')),
    ]);
    const sources = plugins.filter(({ source }) => source?.suggests);
    const coverage = coverageOf(scopes, arrivals, incidents > 0);
    const lists = await Promise.all([
      this.ofManifests(state, arrivals, coverage),
      this.ofRules(state, sources, coverage),
      this.ofMissingRepositories(state, sources, arrivals),
    ]);
    return lists.flat();
  }

  private async ofRules(
    { scopes }: ProjectState,
    sources: Manifest[],
    coverage: ProjectCoverage,
  ): Promise<AcceptableProposal[]> {
    const held = scopes.flatMap(({ table, rowId }) => {
      const id = parseLakeId(rowId);
      return id && sources.some(({ plugin }) => plugin === id.plugin) ? { ...id, table } : [];
    });
    const lists = Array.from(
      groupBy(held, ({ plugin, connectionId }) => `${plugin}:${connectionId}`).values(),
      async (own) => {
        const [{ plugin, connectionId }] = own as [(typeof held)[number]];
        const keysIn = (wanted: ScopeTable): string[] => own.flatMap(({ table, key }) => (table === wanted ? key : []));
        const request = {
          connectionId,
          cicdScopeIds: keysIn('cicd_scopes'),
          boardScopeIds: keysIn('boards'),
          coverage,
        };
        const source = { name: plugin, api: proposalApi };
        const proposals = await this.bus.call(source, 'proposeRules', request).catch(skipping(plugin));
        return (proposals ?? []).map((proposal) => ({
          ...proposal,
          accept: (values?: string[]) =>
            this.bus.call(source, 'acceptProposal', { ...request, id: proposal.id, values }),
        }));
      },
    );
    return (await Promise.all(lists)).flat();
  }

  private async ofManifests(
    { project, scopes }: ProjectState,
    arrivals: Arrival[],
    coverage: ProjectCoverage,
  ): Promise<AcceptableProposal[]> {
    const candidates = manifestCandidates(scopes, arrivals, coverage);
    if (candidates.size === 0) return [];
    const names = new Map((await this.lake.history.repos(coverage.repoIds)).map(({ id, name }) => [id, name]));
    const undeployed = coverage.undeployedRepoIds.flatMap((id) => names.get(id) ?? []);
    const proposals: AcceptableProposal[] = [];
    for (const [repoId, shas] of candidates) {
      const [id, name = repoId] = [parseLakeId(repoId), names.get(repoId)];
      const share = manifestShare(name, await this.lake.evidence.changedPaths(shas.slice(-RECENT_COMMITS)));
      if (!id || share === undefined) continue;
      const scope = { scopeId: id.key, filter: { manifests: true } };
      proposals.push({
        id: suggestionId('manifests', repoId),
        subject: 'deployments',
        confidence: 'sure',
        title: `${name} looks like a repository of deployment manifests`,
        evidence: `Deployments name ${counted(shas.length, 'commit')} of it, and none of ${listed(undeployed)}. Of the files that those commits change, ${readableRate(share)} are configuration. Accepting measures lead time on the commits that its image tags name.`,
        options: [],
        accept: () =>
          this.bus.call(projectService, 'addScope', {
            id: project.id,
            pluginName: id.plugin,
            connectionId: id.connectionId,
            scope,
          }),
      });
    }
    return proposals;
  }

  private async ofMissingRepositories(
    state: ProjectState,
    sources: Manifest[],
    arrivals: Arrival[],
  ): Promise<AcceptableProposal[]> {
    const repoIds = scopeIds(state.scopes, 'repos');
    const repos = await this.lake.history.repos(repoIds);
    // Until each of the project's repositories has been read, it is unknown which commits it lacks.
    if (repoIds.some((id) => parseLakeId(id) && !repos.some((repo) => repo.id === id))) return [];
    const missing = missingRepositories(state.scopes, arrivals).filter(
      ({ url }) => !repos.some((repo) => repo.url && isSameRepository(repo.url, url)),
    );
    const found = await Promise.all(missing.map((repository) => this.ofMissing(state, sources, repository)));
    const [first, ...others] = found.flatMap((proposal) => proposal ?? []);
    // The others may be only what the first one's build checks out besides.
    return first ? [first, ...others.map((other) => ({ ...other, confidence: 'unsure' as const }))] : [];
  }

  private async ofMissing(
    { project, scopes }: ProjectState,
    sources: Manifest[],
    { deployments, ...repository }: MissingRepository,
  ): Promise<AcceptableProposal | undefined> {
    const asked = sources.filter(({ source }) => source?.entities.includes('CODE'));
    const answers = await Promise.all(
      asked.map(async (manifest) => {
        const source = { name: manifest.plugin, api: proposalApi };
        const found = await this.bus.call(source, 'findRepository', repository).catch(skipping(manifest.plugin));
        const entities = (['CODE', 'CODEREVIEW'] as const).filter((entity) =>
          manifest.source?.entities.includes(entity),
        );
        return found ? [{ ...found, source, entities, title: manifest.title }] : [];
      }),
    );
    // A forge also has the pull requests.
    const [best] = answers
      .flat()
      .sort((a, b) => b.entities.length - a.entities.length || Number(!a.repoId) - Number(!b.repoId));
    const repoIds = scopeIds(scopes, 'repos');
    if (!best || answers.flat().some(({ repoId }) => repoId && repoIds.includes(repoId))) return undefined;
    const { name, repoId, source, entities, title } = best;
    const isUntried = !repoId && entities.length === 1;
    return {
      id: suggestionId('repository', repository.address),
      subject: 'commits',
      confidence: isUntried ? 'likely' : 'sure',
      title: `Your deployments are of ${name}, which this project lacks`,
      evidence: `${counted(deployments, 'deployment')} cannot be traced to a commit without it. Accepting adds it from ${title}, for lead time.${isUntried ? ' If it is private, connect its tool first.' : ''}`,
      options: [],
      accept: async () => {
        const { connectionId, scopeId } = await this.bus.call(source, 'saveRepository', repository);
        const added = { pluginName: source.name, connectionId, scope: { scopeId, entities } };
        await this.bus.call(projectService, 'addScope', { id: project.id, ...added });
      },
    };
  }
}
