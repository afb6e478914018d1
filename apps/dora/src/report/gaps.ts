import type { Store } from '@leadline/database';
import type { Span } from './window';

/** What is missing from a project's results in a span of time. */
export interface Gaps {
  deployments: number;
  untracedDeployments: number;
  possibleFailures: number;
  /** Incidents that name an unknown cause. */
  untracedIncidents: number;
  shippedChanges: number;
  /** Those that are older than a deployed commit, and those of repositories that are never deployed. */
  unshippedChanges: number;
  /** By name. Empty until some repository has been deployed. */
  undeployedRepositories: string[];
  /** When the oldest correction was made that no calculation has seen, in the span or not. */
  pendingSince: Date | null;
}

// A pull request whose landing commit git does not have is compared with the project's newest deployed commit.
const GAPS = `
  select project.id, deployed.*,
    (select count(*)::int from incidents
     where project_id = project.id and unknown_cause is not null and created_at >= $2 and created_at < $3
    ) as "untracedIncidents",
    (select count(*)::int from unshipped
     left join repositories repository on repository.project_id = project.id and repository.id = repo_id
     where unshipped.project_id = project.id and merged_at >= $2 and merged_at < $3 and commit_date is not null
       and merged_at < case when repository.id is null then commit_date else coalesce(deployed_up_to, 'infinity') end
    ) as "unshippedChanges",
    array(select name from repositories
      where project_id = project.id and deployed_up_to is null and commit_date is not null order by name
    ) as "undeployedRepositories",
    (select min(created_at) from corrections where project_id = project.id and status = 'pending') as "pendingSince"
  from unnest($1::int[]) project (id),
    lateral (select max(deployed_up_to) as commit_date from repositories where project_id = project.id) newest,
    lateral (
      select count(*)::int as deployments,
        count(*) filter (where linked_by = '[]')::int as "untracedDeployments",
        coalesce(sum(jsonb_array_length(possible_failures)), 0)::int as "possibleFailures",
        coalesce(sum(changes), 0)::int as "shippedChanges"
      from deployments where project_id = project.id and finished_at >= $2 and finished_at < $3
    ) deployed`;

/** By the project's id, in one query. */
export async function readGapsOfMany(
  store: Store,
  projectIds: number[],
  { from, to }: Span,
): Promise<Map<number, Gaps>> {
  const rows = await store.query<Gaps & { id: number }>(GAPS, [projectIds, from.toISOString(), to.toISOString()]);
  return new Map(rows.map(({ id, ...gaps }) => [id, gaps]));
}

export async function readGaps(store: Store, projectId: number, span: Span): Promise<Gaps> {
  const gaps = (await readGapsOfMany(store, [projectId], span)).get(projectId);
  if (!gaps) throw new Error('An aggregate returned no row');
  return gaps;
}
