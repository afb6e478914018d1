import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../errors';
import { run } from '../process/programs';

const VERSION = 'v2.11.8';
const OFFICIAL_RELEASE = `https://github.com/nats-io/nats-server/releases/download/${VERSION}`;
const TIMEOUT_MS = 120_000;

export const RELEASE_NAME = `nats-server-${VERSION}-${process.platform}-${process.arch.replace('x64', 'amd64')}`;

/** Unpacks the release for this machine, after checking it against the published sums. */
export async function fetchRelease(scratch: string, releaseUrl = OFFICIAL_RELEASE): Promise<string> {
  const archiveName = `${RELEASE_NAME}.tar.gz`;
  const sums = await download(`${releaseUrl}/SHA256SUMS`);
  const archive = await download(`${releaseUrl}/${archiveName}`);

  const sum = createHash('sha256').update(archive).digest('hex');
  if (!sums.toString().split('\n').includes(`${sum}  ${archiveName}`)) {
    throw new Error(`${archiveName} does not match its published SHA-256 sum.`);
  }
  await writeFile(join(scratch, archiveName), archive);
  await run('tar', ['--no-same-owner', '-xzf', archiveName], scratch);
  return join(scratch, RELEASE_NAME, 'nats-server');
}

async function download(url: string): Promise<Buffer> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (cause) {
    throw new Error(`Could not get ${url}: ${messageOf(cause)}`, { cause });
  }
}
