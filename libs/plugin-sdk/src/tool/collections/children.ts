import { isDeepStrictEqual } from 'node:util';
import { AdaptiveBatcher } from '../http/adaptive-batcher';
import { fallingBackToRest } from '../http/graphql';
import type { Page } from '../http/tool-client';
import { isToolError } from '../http/tool-error';
import type { Collecting, ToolTypes } from './collection';
import { Details } from './details';

type Context<Item> = Pick<Collecting<ToolTypes, Item, unknown>, 'api' | 'stored' | 'skipped' | 'warn'>;

/** Two ways to fetch the child records (such as jobs or commits) that a list response leaves out. */
export interface ChildFetchers<Listed, Item> {
  /** May omit records, which are then fetched through REST. */
  graphql: (batch: Listed[], request: { attempts?: number }) => Promise<Item[]>;
  rest: (listed: Listed) => Promise<Item>;
}

export interface ChildrenOptions<Listed, Item> extends ChildFetchers<Listed, Item> {
  /** Whether the record's children may have changed even though the listed record itself has not. */
  isUnderWay?: (stored: Item) => boolean;
  /** Adds the stored children that the tool has since expired. */
  keep?: (fresh: Item, stored: Item) => Item;
}

/**
 * Adds child records to the records of a REST list, in GraphQL batches or, if that fails, one by one through REST. A
 * record for which both keep failing is skipped, and tried again at the end of the next sync. A record's `id` must be
 * its key.
 */
export class Children<Listed extends { id: string }, Item extends Listed> {
  private readonly batcher = new AdaptiveBatcher();
  private readonly details: Details<Listed, Item>;
  private graphqlWorks = true;
  private lastQueryFailed = false;

  constructor(
    private readonly context: Context<Item>,
    private readonly options: ChildrenOptions<Listed, Item>,
  ) {
    this.details = new Details(context, { keyOf: ({ id }) => id, fetch: options.rest });
  }

  /** Unless `isFull`, records that have not changed since they were stored are left out. */
  async *addTo(pages: AsyncIterable<Page<Listed>>, isFull: boolean): AsyncGenerator<Page<Item>> {
    for await (const page of pages) {
      const known = await this.context.stored.get(page.items.map(({ id }) => id));
      const wanted = page.items.filter((listed) => isFull || this.mayHaveChanged(listed, known.get(listed.id)));
      yield {
        ...page,
        items: (await this.complete(wanted)).map((item) => this.withExpiredChildren(item, known.get(item.id))),
      };
    }
    const retried = await this.details.retry();
    const known = await this.context.stored.get(retried.map(({ id }) => id));
    yield { items: retried.map((item) => this.withExpiredChildren(item, known.get(item.id))) };
  }

  private mayHaveChanged(listed: Listed, stored: Item | undefined): boolean {
    return (
      !stored || this.options.isUnderWay?.(stored) === true || !isDeepStrictEqual(stored, { ...stored, ...listed })
    );
  }

  private withExpiredChildren(fresh: Item, stored: Item | undefined): Item {
    return (stored && this.options.keep?.(fresh, stored)) ?? fresh;
  }

  private async complete(listed: Listed[]): Promise<Item[]> {
    const batched = this.graphqlWorks ? await this.inBatches(listed) : [];
    const done = new Set(batched.map(({ id }) => id));
    return [...batched, ...(await this.details.of(listed.filter(({ id }) => !done.has(id))))];
  }

  private async inBatches(listed: Listed[]): Promise<Item[]> {
    const items = await this.batcher
      .run(listed, (batch, request) => this.query(batch, request))
      .catch(fallingBackToRest(this.context.warn));
    this.graphqlWorks = items !== undefined;
    return items ?? [];
  }

  /** A single record that breaks the query is left to REST. Two in a row mean that GraphQL itself is broken. */
  private async query(batch: Listed[], request: { attempts?: number }): Promise<Item[]> {
    try {
      const items = await this.options.graphql(batch, request);
      this.lastQueryFailed = false;
      return items;
    } catch (error) {
      if (batch.length > 1 || this.lastQueryFailed || !isToolError(error, 'unavailable')) throw error;
      this.lastQueryFailed = true;
      return [];
    }
  }
}
