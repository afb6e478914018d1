import { setTimeout } from 'node:timers/promises';

/** Repeats `check` until it stops throwing, and returns its result. After `timeoutMs`, throws its last error. */
export async function eventually<Result>(check: () => Result | Promise<Result>, timeoutMs = 30_000): Promise<Result> {
  const deadline = Date.now() + timeoutMs;
  // Backs off, so that a long wait leaves the CPU to the work that it waits for.
  for (let pauseMs = 30; ; pauseMs = Math.min(pauseMs * 1.4, 300)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(pauseMs);
    }
  }
}
