import { accessService, HttpClient } from '@leadline/contracts';
import { whyNoGit } from '../host/git';
import { startHost, type Host } from '../host/host';
import { aborted, interruptSignal } from '../host/lifecycle';
import { printable } from '../output/text';

export async function up(): Promise<void> {
  const noGit = whyNoGit();
  // Not an error: projects without a repository work.
  if (noGit) console.error(`warning: ${printable(noGit)}. Until it is fixed, every sync of a repository will fail.`);
  const interrupted = interruptSignal();
  const host = await startHost(process.env);
  // Anywhere but on a terminal, the output ends up in a log that others may read.
  await serveUntilInterrupted(host, interrupted, process.stdout.isTTY).finally(() => host.stop());
}

interface WaysIn {
  link: string;
  token: string;
  sql: string | null;
}

function withSecrets({ publicUrl, token, sqlUrl }: Host): WaysIn {
  return { link: `${publicUrl}/#token=${encodeURIComponent(token)}`, token, sql: sqlUrl };
}

async function withoutLastingSecrets({ url, publicUrl, token, home, sqlUrl }: Host): Promise<WaysIn> {
  const link = await new HttpClient(url, token).call(accessService, 'createLink', {});
  const placeOf = (setting: string, file: string): string =>
    `in ${process.env[setting] ? setting : `${home}/secrets/${file}`}`;
  const sql = sqlUrl && Object.assign(new URL(sqlUrl), { password: '' }).href;
  return {
    link: `${publicUrl}/#token=${link.token}\n         (works once, until ${link.expiresAt})`,
    token: placeOf('LEADLINE_TOKEN', 'token'),
    sql: sql && `${sql}, with the password ${placeOf('LEADLINE_SQL_PASSWORD', 'sql-password')}`,
  };
}

/** Says where a host is, and waits for Ctrl-C. Throws if one of its servers dies first. */
export async function serveUntilInterrupted(
  host: Host,
  interrupted: AbortSignal,
  showsSecrets: boolean,
): Promise<void> {
  const { link, token, sql } = showsSecrets ? withSecrets(host) : await withoutLastingSecrets(host);
  console.log(`Leadline is running. Press Ctrl-C to stop it.

  Open   ${link}
  API    ${host.publicUrl}/api/swagger/index.html
  Token  ${token}
  SQL    ${sql ?? 'as the read-only role at DATABASE_URL: see docs/sql.md'}
  Home   ${host.home}
`);
  const crash = await Promise.race([host.crashed, aborted(interrupted)]);
  if (crash) throw crash;
}
