import { ToolError, type Page, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { requireSignedIn, type Edition } from '../api';

export interface SearchRequest {
  jql: string;
  fields: string[];
  expand?: 'changelog';
  /** Lets the query name issues that have just been deleted. */
  isLenient?: boolean;
}

/** How one edition searches. */
export interface SearchApi {
  /** The page size when only ids are requested. Jira lowers it for other fields. */
  pageSize: number;
  page(api: ToolClient, request: SearchRequest, position: string | undefined): Promise<Page<unknown>>;
  count(api: ToolClient, jql: string): Promise<number>;
  /** Throws for an invalid query. A search or a saved filter would just find nothing. */
  validate(api: ToolClient, jql: string): Promise<void>;
}

const issues = z.array(z.unknown());
const tokenPage = z.object({ issues, nextPageToken: z.string().nullish() });
const offsetPage = z.object({ issues, total: z.int() });
const approximateCount = z.object({ count: z.int() });
const parsed = z.object({ queries: z.array(z.object({ errors: z.array(z.string()).nullish() })) });

function post<Value>(api: ToolClient, path: string, schema: z.ZodType<Value>, body: object): Promise<Value> {
  return api.read(path, schema, { body, check: requireSignedIn });
}

const cloud: SearchApi = {
  pageSize: 5000,
  async page(api, { jql, fields, expand }, nextPageToken) {
    const body = { jql, fields, expand, nextPageToken, maxResults: this.pageSize };
    const page = await post(api, '/api/3/search/jql', tokenPage, body);
    return { items: page.issues, next: page.nextPageToken || undefined };
  },
  count: async (api, jql) => (await post(api, '/api/3/search/approximate-count', approximateCount, { jql })).count,
  async validate(api, jql) {
    const request = { query: { validation: 'strict' }, body: { queries: [jql] }, check: requireSignedIn };
    const { queries } = await api.read('/api/3/jql/parse', parsed, request);
    const errors = queries.flatMap((query) => query.errors ?? []);
    if (errors.length > 0) throw new ToolError('refused', errors.join(' '));
  },
};

/** A position is `offset/total`, with the total at the time of the previous page. */
const dataCenter: SearchApi = {
  pageSize: 1000,
  async page(api, request, position = '0/0') {
    const { jql, fields, expand, isLenient } = request;
    const [startAt = 0, formerTotal = 0] = position.split('/').map(Number);
    const body = {
      jql,
      fields,
      expand: expand && [expand],
      validateQuery: !isLenient,
      startAt,
      maxResults: this.pageSize,
    };
    const { issues: items, total } = await post(api, '/api/2/search', offsetPage, body);
    // Issues removed since the last page shift unread ones to before the offset, so step back by that many.
    if (total < formerTotal) return this.page(api, request, `${Math.max(0, startAt - formerTotal + total)}/${total}`);
    const end = startAt + items.length;
    return { items, total, next: items.length > 0 && end < total ? `${end}/${total}` : undefined };
  },
  count: async (api, jql) => (await post(api, '/api/2/search', offsetPage, { jql, maxResults: 0 })).total,
  async validate(api, jql) {
    await this.count(api, jql);
  },
};

export const SEARCH_APIS: Record<Edition, SearchApi> = { Cloud: cloud, 'Data Center': dataCenter };
