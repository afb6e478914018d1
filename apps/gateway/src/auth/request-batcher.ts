import { setImmediate } from 'node:timers/promises';

/**
 * Lets callers that ask the same thing at the same time share one request. Nobody joins a request that has been sent,
 * so no answer is older than the call that gets it.
 */
export class RequestBatcher<Result> {
  private readonly latest = new Map<string, { isSent: boolean; result: Promise<Result> }>();

  ask(key: string, send: () => Promise<Result>): Promise<Result> {
    const previous = this.latest.get(key);
    if (previous && !previous.isSent) return previous.result;
    const run = async (): Promise<Result> => {
      await previous?.result.catch(() => undefined);
      // For whatever else has arrived on the sockets.
      await setImmediate();
      batch.isSent = true;
      try {
        return await send();
      } finally {
        if (this.latest.get(key) === batch) this.latest.delete(key);
      }
    };
    const batch = { isSent: false, result: run() };
    this.latest.set(key, batch);
    return batch.result;
  }
}
