import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';

/**
 * Makes `target` appear whole or not at all. `produce` works in a scratch folder and returns the path of its result.
 * Concurrent callers are safe, as each has its own scratch folder and their results are alike.
 */
export async function installAtomically(target: string, produce: (scratch: string) => Promise<string>): Promise<void> {
  await mkdir(dirname(target), { recursive: true });
  const scratch = await mkdtemp(`${target}.partial-`);
  try {
    await rename(await produce(scratch), target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
