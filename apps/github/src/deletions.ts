import { isToolError, type Collecting, type ConfirmDeletions } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { hasStatus } from './access/api';
import type { Github } from './forms';
import type { CurrentRepository } from './repository/collect';

const located = z.object({ html_url: z.string() });

/** Asks for each by its number. A list also lacks what the credentials may not read, and what moved between its pages. */
export function confirmingDeletions<Item extends { number: string }>(
  { api, warn }: Pick<Collecting<Github, Item, unknown>, 'api' | 'warn'>,
  { path, url }: CurrentRepository,
  list: 'issues' | 'pulls',
): ConfirmDeletions<Item> {
  async function isGone({ number }: Item): Promise<boolean> {
    try {
      const { html_url } = await api.read(`${path}/${list}/${encodeURIComponent(number)}`, located);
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
    const gone = await api.each(absent, isGone);
    return absent.filter((_, index) => gone[index]);
  };
}
