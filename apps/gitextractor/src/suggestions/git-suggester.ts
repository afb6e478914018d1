import { freeName, type ProposalRequest, type RepositoryRequest } from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import {
  Connections,
  isSameRepository,
  ScopeResolver,
  Scopes,
  type FoundRepository,
  type RuleProposal,
  type Suggester,
} from '@leadline/plugin-sdk';
import { Injectable } from '@nestjs/common';
import { model } from '../model';
import { readTags } from '../releases/releases';
import { gitUrl } from '../remote/git-url';
import { proposeReleaseTags } from './release-tags';

@Injectable()
export class GitSuggester implements Suggester {
  constructor(
    private readonly connections: Connections,
    private readonly scopes: Scopes,
    private readonly resolver: ScopeResolver,
    private readonly lake: Lake,
  ) {}

  async propose({ connectionId, cicdScopeIds, coverage }: ProposalRequest): Promise<RuleProposal[]> {
    const resolve = await this.resolver.load(connectionId, cicdScopeIds);
    const proposals: RuleProposal[] = [];
    for (const { scopeId, domainId, rules } of cicdScopeIds.map(resolve)) {
      // Beside the deployments that a tool reports, tags would count each release twice.
      if (coverage.hasDeployments && !coverage.undeployedRepoIds.includes(domainId)) continue;
      const { releasePattern } = model.rules.parse(rules);
      proposals.push(
        ...proposeReleaseTags(scopeId, await readTags(this.lake, domainId), { name: scopeId, releasePattern }),
      );
    }
    return proposals;
  }

  /** Any repository can become a scope. Whether it can be read shows only in the sync, since it is not contacted before. */
  async findRepository({ url, address }: RepositoryRequest): Promise<FoundRepository | undefined> {
    const all = await this.scopes.all();
    const saved = all.find(({ fields }) => isSameRepository(model.scope.parse(fields).url, url));
    if (saved) return { name: saved.scopeId, scope: { connectionId: saved.connection, scopeId: saved.scopeId } };
    if (!gitUrl.safeParse(url).success) return undefined;
    const name = freeName(
      address.slice(address.lastIndexOf('/') + 1),
      all.map(({ scopeId }) => scopeId),
    );
    const save: FoundRepository['scope'] = async () => {
      const connectionId = await this.connectionFor(url);
      await this.scopes.put(connectionId, [{ name, url }]);
      return { connectionId, scopeId: name };
    };
    return { name: address, scope: save };
  }

  /** The connection with credentials for the URL's host, or else one without a host. */
  private async connectionFor(url: string): Promise<number> {
    const all = await this.connections.list();
    const originOf = (address: unknown): string | undefined =>
      typeof address === 'string' ? URL.parse(address)?.origin : undefined;
    const known =
      all.find(({ settings }) => settings.endpoint && originOf(settings.endpoint) === originOf(url)) ??
      all.find(({ settings }) => !settings.endpoint);
    const taken = all.map(({ name }) => name);
    return (known ?? (await this.connections.create({ name: freeName('Git', taken) }))).id;
  }
}
