import { setImmediate } from 'node:timers/promises';

export type Some<Item> = [Item, ...Item[]];

interface Round<Item, Result> {
  items: Some<Item>;
  hasBegun: boolean;
  result: Promise<Result>;
}

/**
 * Does work for many callers at once. A lane runs one round at a time, and those who come meanwhile share the next.
 * Nobody joins a round that has begun, so no result is older than the call that gets it.
 */
export class Rounds<Item, Result> {
  private readonly latest = new Map<string, Round<Item, Result>>();

  constructor(private readonly work: (items: Some<Item>) => Promise<Result>) {}

  join(lane: string, item: Item): Promise<Result> {
    const last = this.latest.get(lane);
    if (last && !last.hasBegun) {
      last.items.push(item);
      return last.result;
    }
    const run = async (): Promise<Result> => {
      await last?.result.catch(() => undefined);
      // For whatever else has arrived on the sockets.
      await setImmediate();
      round.hasBegun = true;
      try {
        return await this.work(round.items);
      } finally {
        if (this.latest.get(lane) === round) this.latest.delete(lane);
      }
    };
    const round: Round<Item, Result> = { items: [item], hasBegun: false, result: run() };
    this.latest.set(lane, round);
    return round.result;
  }
}
