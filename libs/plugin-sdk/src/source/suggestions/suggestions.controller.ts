import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  Failure,
  type Input,
  type JsonObject,
  type Output,
  type Proposal,
  type proposalApi,
  type ProposalRequest,
  type RepositoryRequest,
} from '@leadline/contracts';
import { Controller, Inject } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { ScopeResolver } from '../conversions/scope-resolver';
import { patched } from '../forms';
import { domainIdOf, SOURCE_MODEL, type SourceModel } from '../model';
import { ScopeConfigs } from '../scope-configs/scope-configs';
import { SUGGESTER, type RuleChange, type RuleProposal, type Suggester } from './suggester';

type Api = typeof proposalApi;

@Controller()
export class SuggestionsController {
  constructor(
    @Inject(SUGGESTER) private readonly suggester: Suggester,
    @Inject(SOURCE_MODEL) private readonly model: SourceModel,
    private readonly resolver: ScopeResolver,
    private readonly configs: ScopeConfigs,
  ) {}

  @MessagePattern('proposeRules')
  async proposeRules(request: ProposalRequest): Promise<Proposal[]> {
    return (await this.propose(request)).map(({ key, changesFor, ...proposal }) => proposal);
  }

  @MessagePattern('acceptProposal')
  async acceptProposal({ id, values, ...request }: Input<Api['acceptProposal']>): Promise<void> {
    const proposal = (await this.propose(request)).find((candidate) => candidate.id === id);
    if (!proposal) throw new Failure('notFound', 'This is no longer suggested');
    await this.configs.changeRules(request.connectionId, proposal.changesFor(values));
  }

  @MessagePattern('findRepository')
  async findRepository(request: RepositoryRequest): Promise<Output<Api['findRepository']>> {
    const found = await this.suggester.findRepository(request);
    if (!found) return null;
    const { name, scope } = found;
    return {
      name,
      repoId: typeof scope === 'function' ? null : domainIdOf(this.model, scope.connectionId, scope.scopeId),
    };
  }

  @MessagePattern('saveRepository')
  async saveRepository(request: RepositoryRequest): Promise<Output<Api['saveRepository']>> {
    const found = await this.suggester.findRepository(request);
    if (!found) throw new Failure('notFound', `${this.model.title} no longer has the repository ${request.address}`);
    return typeof found.scope === 'function' ? found.scope() : found.scope;
  }

  /** Leaves out what the rules say already, as they do between an acceptance and the end of its sync. */
  private async propose(request: ProposalRequest): Promise<(RuleProposal & { id: string })[]> {
    const { connectionId, cicdScopeIds, boardScopeIds } = request;
    const resolve = await this.resolver.load(connectionId, [...cicdScopeIds, ...boardScopeIds]);
    const changesAnything = ({ scopeIds, rulesFor }: RuleChange): boolean =>
      scopeIds.some((scopeId) => {
        const rules = patched({}, resolve(scopeId).rules as JsonObject);
        return !isDeepStrictEqual(patched(rules, rulesFor(rules)), rules);
      });
    return (await this.suggester.propose(request))
      .filter(({ confidence, changesFor }) => confidence === 'unsure' || changesFor().some(changesAnything))
      .map((proposal) => ({ ...proposal, id: suggestionId(this.model.name, connectionId, proposal.key) }));
  }
}

/** Short enough to type, and the same whenever the same is suggested. */
export function suggestionId(...parts: unknown[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 10);
}
