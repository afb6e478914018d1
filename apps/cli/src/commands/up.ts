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
  await serveUntilInterrupted(host, interrupted).finally(() => host.stop());
}

/** Says where a host is, and waits for Ctrl-C. Throws if one of its servers dies first. */
export async function serveUntilInterrupted(host: Host, interrupted: AbortSignal): Promise<void> {
  console.log(`Leadline is running. Press Ctrl-C to stop it.

  Open   ${host.url}/#token=${encodeURIComponent(host.token)}
  API    ${host.url}/api/swagger/index.html
  Token  ${host.token}
  SQL    ${host.sqlUrl ?? 'as the read-only role at DATABASE_URL: see docs/sql.md'}
  Home   ${host.home}
`);
  const crash = await Promise.race([host.crashed, aborted(interrupted)]);
  if (crash) throw crash;
}
