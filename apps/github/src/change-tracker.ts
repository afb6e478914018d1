import {
  fallingBackToRest,
  AdaptiveBatcher,
  ignoring,
  type Collecting,
  type Page,
  type Walk,
} from '@leadline/plugin-sdk';
import type { Github } from './forms';
import { updateTimes, type Listed } from './graphql/nodes';

// A run can be re-run for 30 days, and a deployment can wait as long for approval.
export const CHANGE_WINDOW_MS = 31 * 24 * 3_600_000;

export interface Tracked extends Listed {
  /** The time until which the record may still change. Null once it is final. */
  watchedUntil: string | null;
}

export interface TrackerOptions<Fresh, Item> {
  /** Lists the records created at or after `since`. */
  list: (since: Date | null, from?: string) => AsyncIterable<Page<Fresh>>;
  read: (id: string) => Promise<Fresh>;
  isUnderWay: (stored: Item) => boolean;
  /** Whether the credentials can read update times through GraphQL. */
  usesGraphql: boolean;
}

export function changeWindowEnd(moment: string): string {
  return new Date(Date.parse(moment) + CHANGE_WINDOW_MS).toISOString();
}

/** GitHub lists runs and deployments only by creation time. This also finds the stored ones that have changed since. */
export class ChangeTracker<Fresh extends Listed, Item extends Fresh & Tracked> {
  private readonly listed = new Set<string>();

  constructor(
    private readonly context: Pick<Collecting<Github, Item, unknown>, 'api' | 'stored' | 'warn'>,
    private readonly options: TrackerOptions<Fresh, Item>,
  ) {}

  async *newAndChanged({ since, from, isFull }: Walk): AsyncGenerator<Page<Fresh>> {
    if (isFull || since === null) {
      yield* this.options.list(since, from);
      return;
    }
    yield* this.list(since, from);
    if (!this.options.usesGraphql || !(yield* this.checkViaGraphql(since))) yield* this.checkViaRest(since);
  }

  private async *list(since: Date, from?: string): AsyncGenerator<Page<Fresh>> {
    for await (const page of this.options.list(since, from)) {
      for (const { id } of page.items) this.listed.add(id);
      yield page;
    }
  }

  /** Returns false if GraphQL failed. */
  private async *checkViaGraphql(since: Date): AsyncGenerator<Page<Fresh>, boolean> {
    const { api, warn } = this.context;
    const batcher = new AdaptiveBatcher();
    for await (const watched of this.unlisted(since)) {
      const times = await batcher
        .run(watched, (batch, request) => updateTimes(api, batch, request))
        .catch(fallingBackToRest(warn));
      if (!times) return false;
      const updated = (matches: (time: Date) => boolean): Item[] =>
        watched.filter((_, index) => times[index] && matches(new Date(times[index])));
      const changed = await this.refetch(updated((time) => time >= since));
      yield { items: [...changed, ...updated((time) => time < since).filter(this.options.isUnderWay)] };
    }
    return true;
  }

  private async *checkViaRest(since: Date): AsyncGenerator<Page<Fresh>> {
    // `next` is dropped, because the cursor must keep its position in the first list.
    for await (const { items } of this.list(new Date(since.getTime() - CHANGE_WINDOW_MS))) yield { items };
    for await (const older of this.unlisted(since)) {
      yield { items: await this.refetch(older.filter(this.options.isUnderWay)) };
    }
  }

  private async *unlisted(since: Date): AsyncGenerator<Item[]> {
    for await (const items of this.context.stored.notBefore('watchedUntil', since)) {
      yield items.filter(({ id }) => !this.listed.has(id));
    }
  }

  private async refetch(items: Item[]): Promise<Fresh[]> {
    const found = await this.context.api.each(items, ({ id }) => this.options.read(id).catch(ignoring('notFound')));
    return found.filter((item) => item !== undefined);
  }
}
