import { z } from 'zod';
import type { ChangeRequest, Issue } from '../../company/model';
import { sorted } from '../../server/ordering';
import { direction } from '../../server/requests';
import { passesTimeFilters, TimeFilters } from './responses';

/** What the lists of issues and of merge requests both take. */
export const IssuableQuery = TimeFilters.extend({
  'iids[]': z.union([z.string().transform((iid) => [iid]), z.array(z.string())]).optional(),
  labels: z.string().optional(),
  order_by: z.enum(['created_at', 'updated_at', 'title']).default('created_at'),
  sort: direction.default('desc'),
});

export function findIssuables<Row extends Issue | ChangeRequest>(
  rows: Row[],
  query: z.infer<typeof IssuableQuery>,
): Row[] {
  const labels = query.labels?.split(',') ?? [];
  const isWanted = (row: Row): boolean =>
    passesTimeFilters(row, query) &&
    labels.every((label) => row.labels.includes(label)) &&
    (query['iids[]']?.includes(`${row.number}`) ?? true);
  const sortValue = {
    created_at: (row: Row) => row.createdAt.getTime(),
    updated_at: (row: Row) => row.updatedAt.getTime(),
    title: (row: Row) => row.title,
  }[query.order_by];
  return sorted(rows.filter(isWanted), { keyOf: (row) => [sortValue(row), row.id], descending: query.sort === 'desc' });
}

export function presentIssuable(projectId: number, row: Issue | ChangeRequest): object {
  const { id, number, title, labels, createdAt, updatedAt } = row;
  return { id, iid: number, project_id: projectId, title, labels, created_at: createdAt, updated_at: updatedAt };
}
