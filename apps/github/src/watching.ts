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

// GitHub repeats a run for 30 days after its start, and waits as long for a deployment to be approved.
export const WATCH_MS = 31 * 24 * 3_600_000;

export interface Watched extends Listed {
  /** Until when it may still change. Null once it is final. */
  watchedUntil: string | null;
}

export interface Watch<Fresh, Item> {
  /** Those that were created from then on. */
  list: (since: Date | null, from?: string) => AsyncIterable<Page<Fresh>>;
  read: (id: string) => Promise<Fresh>;
  isUnderWay: (stored: Item) => boolean;
  /** Whether the credentials may ask GraphQL what has changed. */
  usesGraphql: boolean;
}

export function aMonthAfter(moment: string): string {
  return new Date(Date.parse(moment) + WATCH_MS).toISOString();
}

/** GitHub lists runs and deployments by creation alone, so the stored ones that may still change are asked after. */
export class Watcher<Fresh extends Listed, Item extends Fresh & Watched> {
  private readonly listed = new Set<string>();

  constructor(
    private readonly context: Pick<Collecting<Github, Item, unknown>, 'api' | 'stored' | 'warn'>,
    private readonly watch: Watch<Fresh, Item>,
  ) {}

  async *newAndChanged({ since, from, isFull }: Walk): AsyncGenerator<Page<Fresh>> {
    if (isFull || since === null) {
      yield* this.watch.list(since, from);
      return;
    }
    yield* this.list(since, from);
    if (!this.watch.usesGraphql || !(yield* this.askAfter(since))) yield* this.listAgain(since);
  }

  private async *list(since: Date, from?: string): AsyncGenerator<Page<Fresh>> {
    for await (const page of this.watch.list(since, from)) {
      for (const { id } of page.items) this.listed.add(id);
      yield page;
    }
  }

  /** Returns whether GraphQL answered. */
  private async *askAfter(since: Date): AsyncGenerator<Page<Fresh>, boolean> {
    const { api, warn } = this.context;
    const batcher = new AdaptiveBatcher();
    for await (const watched of this.unlisted(since)) {
      const times = await batcher
        .run(watched, (batch, request) => updateTimes(api, batch, request))
        .catch(fallingBackToRest(warn));
      if (!times) return false;
      const updated = (fits: (time: Date) => boolean): Item[] =>
        watched.filter((_, index) => times[index] && fits(new Date(times[index])));
      const changed = await this.reread(updated((time) => time >= since));
      yield { items: [...changed, ...updated((time) => time < since).filter(this.watch.isUnderWay)] };
    }
    return true;
  }

  private async *listAgain(since: Date): AsyncGenerator<Page<Fresh>> {
    // Without `next`, which belongs to the first list.
    for await (const { items } of this.list(new Date(since.getTime() - WATCH_MS))) yield { items };
    for await (const older of this.unlisted(since)) {
      yield { items: await this.reread(older.filter(this.watch.isUnderWay)) };
    }
  }

  private async *unlisted(since: Date): AsyncGenerator<Item[]> {
    for await (const items of this.context.stored.notBefore('watchedUntil', since)) {
      yield items.filter(({ id }) => !this.listed.has(id));
    }
  }

  private async reread(items: Item[]): Promise<Fresh[]> {
    const found = await this.context.api.each(items, ({ id }) => this.watch.read(id).catch(ignoring('notFound')));
    return found.filter((item) => item !== undefined);
  }
}
