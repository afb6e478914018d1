import { groupCopies, withFullShas, type CopyGroups } from './commits';
import type { Deployments } from './deployments';
import type { Facts } from './facts';
import { ownership, type Ownership } from './ownership';
import { landPullRequests, type PullRequest } from './pull-requests';
import { shipments, type ShipmentOf } from './shipping';

/** A project's facts, linked to each other: the input of every rule. */
export interface History extends Omit<Facts, 'pullRequests' | 'copies' | 'paths'> {
  deployments: Deployments;
  pullRequests: PullRequest[];
  copies: CopyGroups;
  shipmentOf: ShipmentOf;
  owns: Ownership;
}

export async function linkFacts(facts: Facts, deployments: Deployments): Promise<History> {
  const commits = withFullShas(facts.commits);
  const copies = groupCopies(facts.copies);
  const pullRequests = await landPullRequests(facts.pullRequests, commits, copies);
  const linked = { ...facts, commits, copies, deployments, pullRequests };
  return { ...linked, shipmentOf: await shipments(linked), owns: ownership(facts) };
}
