import { Readable } from 'node:stream';
import { messageOf, parse } from '@leadline/contracts';
import { z } from 'zod';
import type { Headers, Requester } from './requester';
import { nextPageQuery, type ToolResponse } from './response';
import { ignoring, quoted, ToolError } from './tool-error';

const CONCURRENCY = 4;
const SMALLER_PAGES = [30, 10];
// GraphQL servers report time-outs and internal errors with status 200.
const TRANSIENT_ERROR = /\btime(d )?out\b|\bresource limits\b|^something went wrong|^internal server error/i;
const COMMON_HEADERS = { Accept: 'application/json', 'User-Agent': 'Leadline' };

/** Parameters that are null or undefined are left out; a date goes as ISO 8601 in UTC; a list repeats its name. */
export type Query = Record<string, string | number | boolean | Date | string[] | null | undefined>;

export interface RequestOptions {
  query?: Query;
  /** Makes it a POST. */
  body?: object;
  headers?: Headers;
  /** Overrides the number of attempts, for a caller that has a cheaper request to fall back on. */
  attempts?: number;
}

export interface ReadOptions extends RequestOptions {
  /** Throws for an error that the tool reports with a success status. */
  check?: (response: ToolResponse) => void;
}

export interface GraphqlOptions extends Pick<RequestOptions, 'attempts'> {
  /** The `type` of GraphQL errors to ignore, such as the one that accompanies the null of a deleted node. */
  tolerated?: string;
}

export interface Page<Item> {
  items: Item[];
  /** The position of the next page. Absent on the last page. */
  next?: string;
  total?: number;
}

export interface PageOptions extends Pick<RequestOptions, 'attempts'> {
  query?: Query;
  /** The `next` of an earlier page. */
  from?: string;
  /** The field that holds the list, if the response is an object. */
  field?: string;
}

export interface ClientOptions {
  /** The URL that paths are added to. */
  root: string;
  /** The root for GraphQL requests, if it differs from `root`. */
  graphqlRoot?: string;
  attempts: number;
  onUnreadableRecord: (problem: string) => void;
}

const graphqlAnswer = z.object({
  data: z.unknown().optional(),
  errors: z.array(z.object({ message: z.string(), type: z.unknown().optional() })).default([]),
});

function searchOf(query: Query = {}): URLSearchParams {
  return new URLSearchParams(
    Object.entries(query).flatMap(([name, value]): [string, string][] =>
      [value ?? []].flat().map((one) => [name, one instanceof Date ? one.toISOString() : String(one)]),
    ),
  );
}

/** A tool's API, for one connection. A failure is a `ToolError`. Paths begin with `/` and are already encoded. */
export class ToolClient {
  constructor(
    private readonly requester: Requester,
    private readonly options: ClientOptions,
  ) {}

  /** The time on the tool's clock, which its "updated since" filters use. */
  now(): Date {
    return new Date(this.requester.now());
  }

  /** Returns a successful response with its headers, without validating the body. */
  send(path: string, { query, ...request }: RequestOptions = {}): Promise<ToolResponse> {
    return this.dispatch(path, searchOf(query), request);
  }

  async read<Value>(path: string, schema: z.ZodType<Value>, { query, ...request }: ReadOptions = {}): Promise<Value> {
    return parseResponse(schema, (await this.dispatch(path, searchOf(query), request)).body, path);
  }

  /** One page of a list that names the next in its `Link` or `X-Next-Page` header. */
  async page<Item>(path: string, item: z.ZodType<Item>, options: PageOptions = {}): Promise<Page<Item>> {
    const { query, from, field, attempts } = options;
    const position = from ?? searchOf(query).toString();
    const search = new URLSearchParams(position);
    const response = await this.dispatch(path, search, { attempts });
    const records = field ? parseResponse(z.looseObject({}), response.body, path)[field] : response.body;
    const next = nextPageQuery(response, search);
    if (next === position) throw new ToolError('answer', `${path} returned the same page twice`);
    const total = response.headers['x-total'] ? Number(response.headers['x-total']) : undefined;
    return { items: this.wellFormed(item, parseResponse(z.array(z.unknown()), records, path), path), next, total };
  }

  /** Iterates over such a list. It follows the headers, because a short page need not be the last. */
  async *pages<Item>(path: string, item: z.ZodType<Item>, options: PageOptions = {}): AsyncGenerator<Page<Item>> {
    let { from } = options;
    do {
      const page = await this.page(path, item, { ...options, from });
      yield page;
      from = page.next;
    } while (from !== undefined);
  }

  /** Every page of a list that is known to be short. If the tool fails twice on a page, it tries a smaller `per_page`. */
  async all<Item>(path: string, item: z.ZodType<Item>, options: PageOptions = {}): Promise<Item[]> {
    const walk = async (attempts?: number): Promise<Item[]> => {
      const items: Item[] = [];
      for await (const page of this.pages(path, item, { ...options, attempts })) items.push(...page.items);
      return items;
    };
    const smaller = SMALLER_PAGES.find((size) => size < Number(options.query?.per_page));
    if (smaller === undefined) return walk(options.attempts);
    const items = await walk(Math.min(2, this.options.attempts)).catch(ignoring('unavailable'));
    return items ?? this.all(path, item, { ...options, query: { ...options.query, per_page: smaller } });
  }

  /** Throws if the response has `errors`, because its data is then incomplete. */
  async graphql<Data>(
    path: string,
    schema: z.ZodType<Data>,
    operation: { query: string; variables: object },
    { tolerated, attempts }: GraphqlOptions = {},
  ): Promise<Data> {
    const check = ({ body }: ToolResponse): void => {
      const errors = parseResponse(graphqlAnswer, body, path).errors.filter(
        ({ type }) => !tolerated || type !== tolerated,
      );
      const transient = errors.find(({ message }) => TRANSIENT_ERROR.test(message));
      if (transient) throw new ToolError('unavailable', `${path} timed out or failed${quoted(transient.message)}`);
      if (errors[0]) throw new ToolError('refused', `${path} refused a query${quoted(errors[0].message)}`);
    };
    const request = { body: operation, attempts, check };
    const { body } = await this.dispatch(path, searchOf(), request, this.options.graphqlRoot);
    return parseResponse(schema, parseResponse(graphqlAnswer, body, path).data, path);
  }

  /** Returns the records that match `item`, and reports each of the others as unreadable. */
  wellFormed<Item>(item: z.ZodType<Item>, records: unknown[], source: string): Item[] {
    return records.flatMap((record) => {
      try {
        return [parse(item, record)];
      } catch (error) {
        const id = z.object({ id: z.union([z.string(), z.number()]) }).safeParse(record).data?.id;
        this.options.onUnreadableRecord(`${source}${id === undefined ? '' : `, id ${id}`}: ${messageOf(error)}`);
        return [];
      }
    });
  }

  /** Maps items with limited concurrency, and keeps their order. */
  each<Item, Result>(items: readonly Item[], fetch: (item: Item) => Promise<Result>): Promise<Result[]> {
    // Boxed, because a stream ends at null.
    const boxed = Readable.from(items.map((item) => ({ item })));
    return boxed
      .map(async ({ item }: { item: Item }) => ({ result: await fetch(item) }), { concurrency: CONCURRENCY })
      .toArray()
      .then((boxes: { result: Result }[]) => boxes.map(({ result }) => result));
  }

  private dispatch(
    path: string,
    search: URLSearchParams,
    { body, headers, attempts, check }: ReadOptions,
    root = this.options.root,
  ): Promise<ToolResponse> {
    const url = new URL(root.replace(/\/+$/, '') + path);
    url.search = search.toString();
    return this.requester.send(
      {
        url,
        method: body ? 'POST' : 'GET',
        body: body && JSON.stringify(body),
        headers: { ...COMMON_HEADERS, ...(body && { 'Content-Type': 'application/json' }), ...headers },
      },
      attempts ?? this.options.attempts,
      check,
    );
  }
}

function parseResponse<Value>(schema: z.ZodType<Value>, body: unknown, path: string): Value {
  try {
    return parse(schema, body);
  } catch (error) {
    const detail = typeof body === 'string' ? 'it is not JSON' : messageOf(error);
    throw new ToolError('answer', `Unexpected response from ${path} (${detail}). Check the endpoint's address.`);
  }
}
