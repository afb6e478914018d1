import type { RunningService } from '@leadline/messaging';

/** Undoes a start in reverse order. */
export class Teardown {
  private readonly steps: (() => Promise<unknown>)[] = [];

  /** If `start` fails halfway, what it had started is stopped. */
  static async undoOnFailure<Started>(start: (teardown: Teardown) => Promise<Started>): Promise<Started> {
    const teardown = new Teardown();
    try {
      return await start(teardown);
    } catch (error) {
      await teardown.run();
      throw error;
    }
  }

  add(step: () => Promise<unknown>): void {
    this.steps.push(step);
  }

  async startAll(starting: Promise<RunningService>[]): Promise<void> {
    const started = (await Promise.allSettled(starting)).filter((outcome) => outcome.status === 'fulfilled');
    this.add(() => Promise.all(started.map(({ value }) => value.stop())));
    await Promise.all(starting);
  }

  async run(): Promise<void> {
    const step = this.steps.pop();
    if (step) await step().finally(() => this.run());
  }
}

/** How long a clean stop may take. Embedded servers end by themselves once this process has. */
const GRACE_MS = 15_000;

/** Aborts on Ctrl-C or a request to terminate. Repeats are ignored, since npm passes on a signal that we got too. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      controller.abort(new Error('Interrupted'));
      setTimeout(() => process.exit(1), GRACE_MS).unref();
    });
  }
  return controller.signal;
}

export function aborted(signal: AbortSignal): Promise<undefined> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve(undefined);
    signal.addEventListener('abort', () => resolve(undefined));
  });
}
