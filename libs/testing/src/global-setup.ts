import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { findNatsServer, programsOnPath, startPostgres } from '@leadline/embedded';

function findBrowser(): string | undefined {
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap(programsOnPath);
  return [...onPath, '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'].find(existsSync);
}

let release: (() => Promise<void>) | undefined;

/** Starts the PostgreSQL that a whole jest run shares, and puts nats-server where each test file finds it. */
export default async function globalSetup({ rootDir }: { rootDir: string }): Promise<void> {
  // A zone with a half-hour offset and daylight saving exposes code that mistakes local time for UTC.
  process.env.TZ = 'America/St_Johns';
  process.env.LEADLINE_LOG_LEVEL ??= 'silent';

  process.env.LEADLINE_TEST_BROWSER ??= findBrowser() ?? '';
  const isEndToEnd = (process.env.NX_TASK_TARGET_PROJECT ?? 'e2e') === 'e2e';
  if (isEndToEnd && !process.env.LEADLINE_TEST_BROWSER)
    console.warn('\nNo Chromium or Chrome was found, so the tests of the web UI are skipped.');
  if (isEndToEnd && programsOnPath('gitea').length === 0)
    console.warn('\nNo gitea is on the path, so the tests of single sign-on are skipped.');

  const natsServer = await findNatsServer(join(rootDir, 'node_modules', '.cache', 'leadline'));
  process.env.PATH = [dirname(natsServer), process.env.PATH].join(delimiter);

  const folder = await mkdtemp(join(tmpdir(), 'leadline-test-'));
  const removeFolder = (): Promise<void> => rm(folder, { recursive: true, force: true });
  try {
    const postgres = await startPostgres({ folder, durable: false });
    process.env.LEADLINE_TEST_DATABASE_URL = postgres.url;
    release = () => postgres.stop().then(removeFolder);
  } catch (error) {
    await removeFolder();
    throw error;
  }
}

export async function undoGlobalSetup(): Promise<void> {
  await release?.();
}
