import { isToolError, type Collecting, type ConfirmDeletions, type Page } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { hasStatus } from './access/api';
import type { Github } from './forms';
import type { CurrentRepository } from './repository';

export const FULL_PAGE = { per_page: 100 };

/** With newest first, an edit during pagination repeats a record. With oldest first, it would skip one. */
export const LATEST_UPDATES = { ...FULL_PAGE, state: 'all', sort: 'updated', direction: 'desc' };

export const labelNames = z.array(z.object({ name: z.string() }).transform(({ name }) => name)).default([]);

/** GitHub's filters take whole seconds. */
export function inSeconds(moment: Date): string {
  return moment.toISOString().replace(/\.\d+/, '');
}

/** For a newest-first list without a time filter: stops after the first page that has an item older than `since`. */
export async function* pagesSince<Item>(
  { since, horizon }: { since: Date | null; horizon: Date | null },
  timeOf: (item: Item) => string,
  pages: AsyncIterable<Page<Item>>,
): AsyncGenerator<Page<Item>> {
  const isBefore = (moment: Date | null, item: Item): boolean => moment !== null && new Date(timeOf(item)) < moment;
  for await (const page of pages) {
    const last = page.items.at(-1);
    const isLast = last !== undefined && isBefore(since, last);
    yield { items: page.items.filter((item) => !isBefore(horizon, item)), next: isLast ? undefined : page.next };
    if (isLast) return;
  }
}

const itemUrl = z.object({ html_url: z.string() });

/** Fetches each item by number, because a list also omits what the token may not read and what moved between pages. */
export function confirmingDeletions<Item extends { number: string }>(
  { api, warn }: Pick<Collecting<Github, Item, unknown>, 'api' | 'warn'>,
  { path, url }: CurrentRepository,
  list: 'issues' | 'pulls',
): ConfirmDeletions<Item> {
  async function isDeleted({ number }: Item): Promise<boolean> {
    try {
      const { html_url } = await api.read(`${path}/${list}/${encodeURIComponent(number)}`, itemUrl);
      // A transferred issue redirects to its new repository.
      return !html_url.startsWith(`${url}/`);
    } catch (error) {
      if (hasStatus(error, 404, 410)) return true;
      if (!isToolError(error, 'unavailable', 'refused', 'answer')) throw error;
      warn(`#${number} is kept, as GitHub did not confirm its deletion. ${error.message}`);
      return false;
    }
  }

  return async (absent) => {
    const deleted = await api.each(absent, isDeleted);
    return absent.filter((_, index) => deleted[index]);
  };
}
