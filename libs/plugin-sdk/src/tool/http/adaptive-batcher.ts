import type { RequestOptions } from './tool-client';
import { isToolError } from './tool-error';

// The size grows again, so that one transient failure does not slow the rest of a long sync.
const SUCCESSES_TO_DOUBLE = 10;

/**
 * Fetches items in batches, and halves the batch size whenever the tool times out or fails. Use one instance per sync.
 */
export class AdaptiveBatcher {
  private size = Infinity;
  private successes = 0;

  /** `fetch` must pass `request` on to the client, so that a failed batch is split instead of retried unchanged. */
  async run<Item, Result>(
    items: readonly Item[],
    fetch: (batch: Item[], request: Pick<RequestOptions, 'attempts'>) => Promise<Result[]>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    for (let done = 0; done < items.length;) {
      const batch = items.slice(done, done + this.size);
      const canHalve = batch.length > 1;
      try {
        results.push(...(await fetch(batch, canHalve ? { attempts: 1 } : {})));
        done += batch.length;
        if (++this.successes % SUCCESSES_TO_DOUBLE === 0) this.size *= 2;
      } catch (error) {
        if (!canHalve || !isToolError(error, 'unavailable')) throw error;
        this.size = Math.ceil(batch.length / 2);
        this.successes = 0;
      }
    }
    return results;
  }
}
