import { gatewayService, messageOf, type Environment, type HttpClient } from '@leadline/contracts';
import { differenceOf } from './changes/difference';
import { summaryOf, titleOf, type Outcome, type Summary } from './changes/summary';
import { ChangeWriter } from './changes/writer';
import { readLeadlineFile } from './file/read';
import { isSource } from './forms';
import { resolveFile } from './resolve/resolve';
import { readSavedSetup } from './saved-setup';

export interface ApplyRequest {
  bytes: Uint8Array;
  environment: Environment;
  dryRun?: boolean;
  prune?: boolean;
  /** Called before the first change if any would delete something. It throws to refuse them all. */
  confirmDeletions?: (deletions: Summary[]) => Promise<void>;
}

/** Throws only before the first change. A later failure is part of the outcome, which may hold a key to show. */
export async function applyFile(client: HttpClient, request: ApplyRequest): Promise<Outcome> {
  const { bytes, environment, dryRun = false, prune = false, confirmDeletions } = request;
  const { file, problems } = readLeadlineFile(bytes);
  const plugins = await client.call(gatewayService, 'listPlugins', {});
  const mentioned = file.connections.map((connection) => connection?.plugin.toLowerCase());
  // A plugin that is down fails the command only if the file needs it.
  const needed = plugins
    .filter(isSource)
    .filter(({ plugin, available }) => available || prune || mentioned.includes(plugin));
  const saved = await readSavedSetup(client, needed);
  const wanted = await resolveFile({ client, plugins, environment, problems }, file, saved.connections);

  const { saves, deletions } = differenceOf(saved, wanted);
  const changes = prune ? [...saves, ...deletions] : saves;
  const kept = prune ? [] : deletions.map(summaryOf);
  if (dryRun) return { dryRun, changes: changes.map(summaryOf), kept };
  if (prune && deletions.length > 0) await confirmDeletions?.(deletions.map(summaryOf));

  const writer = new ChangeWriter(client, saved.connections);
  const made: Summary[] = [];
  for (const change of changes) {
    const summary = summaryOf(change);
    try {
      made.push({ ...summary, apiKey: await writer.write(change) });
    } catch (error) {
      const failure = `Could not ${change.action} ${titleOf(summary)}: ${messageOf(error)}`;
      return { dryRun, changes: made, kept, failure };
    }
  }
  return { dryRun, changes: made, kept };
}
