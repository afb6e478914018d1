import type { JsonObject, Proposal, ProposalRequest, RepositoryRequest } from '@leadline/contracts';

export interface RuleChange {
  scopeIds: string[];
  /** The rules to set, given those that a scope has now. Null clears one. */
  rulesFor: (current: JsonObject) => JsonObject;
}

export interface RuleProposal extends Omit<Proposal, 'id'> {
  /** Tells it from the connection's other proposals, and changes when something else is proposed. */
  key: unknown;
  /** `values` are the options that the user ticked, if not the selected ones. */
  changesFor: (values?: string[]) => RuleChange[];
}

export interface FoundRepository {
  name: string;
  /** The scope that it is already, or else a function that saves it as one. */
  scope: ScopeKey | (() => Promise<ScopeKey>);
}

export interface ScopeKey {
  connectionId: number;
  scopeId: string;
}

/** Works out which rules a source's scopes should have. An `@Injectable()` class of the plugin. */
export interface Suggester {
  propose(request: ProposalRequest): Promise<RuleProposal[]>;
  findRepository(request: RepositoryRequest): Promise<FoundRepository | undefined>;
}

export const SUGGESTER = Symbol('Suggester');

/** Whether two URLs or addresses are of one repository. Its HTTP and SSH addresses differ in port, and often in host. */
export function isSameRepository(one: string, other: string): boolean {
  const [longer = '', shorter = ''] = [pathOf(one), pathOf(other)].sort((a, b) => b.length - a.length);
  // Only HTTP has the sub-path under which a forge may be installed.
  return longer === shorter || (shorter.includes('/') && longer.endsWith(`/${shorter}`));
}

/** `shop/app` of `https://git.example.com/shop/app.git`, `git@example.com:shop/app` and `example.com:22/shop/app`. */
export function pathOf(address: string): string {
  const withoutHost = address.replace(/^([a-z+]+:\/\/)?[^/:]*(:\d+\/|[:/])/i, '');
  return withoutHost.replace(/(\/?\.git)?\/*$/, '').toLowerCase();
}
