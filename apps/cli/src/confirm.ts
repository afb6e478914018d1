import { createInterface } from 'node:readline';
import { printable } from './output/text';

export interface YesOption {
  yes?: boolean;
}

/** A script redirects one of the streams, or else runs in CI, where a job may have a terminal that nobody reads. */
function isInteractive(): boolean {
  return process.stdin.isTTY && process.stdout.isTTY && process.stderr.isTTY && !process.env.CI;
}

async function readLine(): Promise<string | undefined> {
  // As after `apply -f -`. Reading on would wait for ever.
  if (process.stdin.readableEnded) return undefined;
  for await (const line of createInterface({ input: process.stdin })) return line;
  return undefined;
}

/** Asks a person at a terminal, and throws unless the answer is yes. A script is not asked. */
export async function confirm(question: string, { yes }: YesOption): Promise<void> {
  if (yes || !isInteractive()) return;
  process.stderr.write(`${printable(question)} [y/N] `);
  const answer = await readLine();
  if (answer === undefined) process.stderr.write('\n');
  if (!/^y(es)?$/i.test(answer?.trim() ?? '')) throw new Error('Nothing was changed. Use --yes to skip the question.');
}
