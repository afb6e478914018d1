import { Readable } from 'node:stream';
import { messageOf, parse } from '@leadline/contracts';
import { z } from 'zod';
import { nextPageQuery, type Answer } from './answer';
import { quoted } from './diagnosis';
import type { Headers, Requester } from './requester';
import { ignoring, ToolError } from './tool-error';

const CONCURRENCY = 4;
const SMALLER_PAGES = [30, 10];
// A GraphQL server says in a successful answer that a query took too much, or that it broke.
const PASSING_ERROR = /\btime(d )?out\b|\bresource limits\b|^something went wrong|^internal server error/i;
const COMMON_HEADERS = { Accept: 'application/json', 'User-Agent': 'Leadline' };

/** Parameters that are null or undefined are left out; a date goes as ISO 8601 in UTC; a list repeats its name. */
export type Query = Record<string, string | number | boolean | Date | string[] | null | undefined>;

export interface RequestOptions {
  query?: Query;
  /** Makes it a POST. */
  body?: object;
  headers?: Headers;
  /** Fewer than usual, for a caller that would rather ask for less than ask again. */
  attempts?: number;
}

export interface ReadOptions extends RequestOptions {
  /** Throws for a failure that the tool passes off as a success. */
  check?: (answer: Answer) => void;
}

export interface GraphqlOptions extends Pick<RequestOptions, 'attempts'> {
  /** The `type` of errors that only explain a null which the caller expects. */
  tolerated?: string;
}

export interface Page<Item> {
  items: Item[];
  /** Where the walk goes on; absent on the last page. */
  next?: string;
  total?: number;
}

export interface PageOptions extends Pick<RequestOptions, 'attempts'> {
  query?: Query;
  /** The `next` of an earlier page. */
  from?: string;
  /** The field that holds the list, where the answer is not the list itself. */
  field?: string;
}

export interface ClientOptions {
  /** The URL that paths are added to. */
  root: string;
  /** That of GraphQL's path, if it is another. */
  graphqlRoot?: string;
  attempts: number;
  onOddRecord: (problem: string) => void;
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

  /** The tool's own time, which is what its `updated since` filters go by. */
  now(): Date {
    return new Date(this.requester.now());
  }

  /** A successful answer, unchecked and with its headers. */
  send(path: string, { query, ...request }: RequestOptions = {}): Promise<Answer> {
    return this.exchange(path, searchOf(query), request);
  }

  async read<Value>(path: string, schema: z.ZodType<Value>, { query, ...request }: ReadOptions = {}): Promise<Value> {
    return checked(schema, (await this.exchange(path, searchOf(query), request)).body, path);
  }

  /** One page of a list that names the next in its `Link` or `X-Next-Page` header. */
  async page<Item>(path: string, item: z.ZodType<Item>, options: PageOptions = {}): Promise<Page<Item>> {
    const { query, from, field, attempts } = options;
    const position = from ?? searchOf(query).toString();
    const search = new URLSearchParams(position);
    const answer = await this.exchange(path, search, { attempts });
    const records = field ? checked(z.looseObject({}), answer.body, path)[field] : answer.body;
    const next = nextPageQuery(answer, search);
    if (next === position) throw new ToolError('answer', `${path} names the same page as its next`);
    const total = answer.headers['x-total'] ? Number(answer.headers['x-total']) : undefined;
    return { items: this.wellFormed(item, checked(z.array(z.unknown()), records, path), path), next, total };
  }

  /** Walks such a list. A short page is not the end. */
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

  /** An entry in `errors` is a refusal, since the data beside it has holes. */
  async graphql<Data>(
    path: string,
    schema: z.ZodType<Data>,
    operation: { query: string; variables: object },
    { tolerated, attempts }: GraphqlOptions = {},
  ): Promise<Data> {
    const check = ({ body }: Answer): void => {
      const errors = checked(graphqlAnswer, body, path).errors.filter(({ type }) => !tolerated || type !== tolerated);
      const passing = errors.find(({ message }) => PASSING_ERROR.test(message));
      if (passing) throw new ToolError('unavailable', `${path} timed out or broke${quoted(passing.message)}`);
      if (errors[0]) throw new ToolError('refused', `${path} refused a query${quoted(errors[0].message)}`);
    };
    const request = { body: operation, attempts, check };
    const { body } = await this.exchange(path, searchOf(), request, this.options.graphqlRoot);
    return checked(schema, checked(graphqlAnswer, body, path).data, path);
  }

  /** The records that fit `item`. Each of the others is counted and reported as one of `source`. */
  wellFormed<Item>(item: z.ZodType<Item>, records: unknown[], source: string): Item[] {
    return records.flatMap((record) => {
      try {
        return [parse(item, record)];
      } catch (error) {
        const id = z.object({ id: z.union([z.string(), z.number()]) }).safeParse(record).data?.id;
        this.options.onOddRecord(`${source}${id === undefined ? '' : `, id ${id}`}: ${messageOf(error)}`);
        return [];
      }
    });
  }

  /** Maps a few items at a time, in order. */
  each<Item, Result>(items: readonly Item[], fetch: (item: Item) => Promise<Result>): Promise<Result[]> {
    // Boxed, because a stream ends at null.
    const boxed = Readable.from(items.map((item) => ({ item })));
    return boxed
      .map(async ({ item }: { item: Item }) => ({ result: await fetch(item) }), { concurrency: CONCURRENCY })
      .toArray()
      .then((boxes: { result: Result }[]) => boxes.map(({ result }) => result));
  }

  private exchange(
    path: string,
    search: URLSearchParams,
    { body, headers, attempts, check }: ReadOptions,
    root = this.options.root,
  ): Promise<Answer> {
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

function checked<Value>(schema: z.ZodType<Value>, body: unknown, path: string): Value {
  try {
    return parse(schema, body);
  } catch (error) {
    const detail = typeof body === 'string' ? 'it is not JSON' : messageOf(error);
    throw new ToolError(
      'answer',
      `The answer of ${path} is not this tool's (${detail}). Check the endpoint's address.`,
    );
  }
}
