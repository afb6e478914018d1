import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '@leadline/contracts';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { log } from './log';

export interface Loop {
  /** Runs the next round now, or straight after the current one. */
  wake(): void;
}

/** Sleeps, and ends early without an error on `signal`. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await setTimeout(ms, null, { signal }).catch(() => null);
}

const BRIEF_WAIT_MS = 50;

/** Waits for `work` only briefly. Work that is started this way keeps its order when it is quick, and overlaps when it is slow. */
export async function waitBriefly(work: Promise<unknown>, stopping: AbortSignal): Promise<void> {
  await Promise.race([Promise.allSettled([work]), pause(BRIEF_WAIT_MS, stopping)]);
}

/** An item that hangs or fails does not hold up the others. Throws the first error once all have ended. */
export async function forEachIndependently<Item>(
  items: Item[],
  stopping: AbortSignal,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const started: Promise<void>[] = [];
  for (const item of items) {
    if (stopping.aborted) break;
    const running = work(item);
    started.push(running);
    await waitBriefly(running, stopping);
  }
  await Promise.allSettled(started);
  await Promise.all(started);
}

/** Work that repeats for as long as a service runs. It starts once the service answers requests. */
@Injectable()
export class Background implements OnModuleDestroy {
  private readonly stopping = new AbortController();
  private readonly loops: (() => Promise<void>)[] = [];
  private running: Promise<void>[] = [];

  constructor() {
    setMaxListeners(0, this.stopping.signal);
  }

  /** Waits `intervalMs` between rounds. A round that fails is logged, and the next one tries again. */
  repeat(name: string, intervalMs: number, round: (stopping: AbortSignal) => Promise<void>): Loop {
    const { signal } = this.stopping;
    let woken = new AbortController();
    const wake = (): void => woken.abort();
    signal.addEventListener('abort', wake);
    this.loops.push(async () => {
      let lastProblem: string | undefined;
      while (!signal.aborted) {
        woken = new AbortController();
        const problem = await round(signal).then(() => undefined, messageOf);
        // An outage is logged once, however many rounds it lasts.
        if (problem && problem !== lastProblem) log.warn({ problem }, `Could not ${name}; trying again`);
        lastProblem = problem;
        await pause(intervalMs, woken.signal);
      }
    });
    return { wake };
  }

  start(): void {
    this.running = this.loops.map((loop) => loop());
  }

  onModuleDestroy(): Promise<void> {
    return this.stop();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running);
  }
}
