import path from 'node:path';
import { doraService, HttpClient, projectService, type BlueprintConnection } from '@leadline/contracts';
import type { SimulatedTeam, WebhookSetup } from '@leadline/simulator';
import { createProject } from '../client/projects';
import { readScopeNames } from '../client/scope-names';
import { requireGit } from '../host/git';
import { startTemporaryHost } from '../host/host';
import { interruptSignal, Teardown } from '../host/lifecycle';
import { followPipeline } from '../output/progress';
import { formatHeadlines } from '../output/report';
import { formatSimulatedTools } from '../output/simulation';
import { serveUntilInterrupted } from './up';

const SEED = 1;

/** `up` in a temporary home, with projects that the real collectors sync from simulated tools, unless `empty`. */
export async function demo({ empty }: { empty?: boolean }): Promise<void> {
  requireGit();
  const interrupted = interruptSignal();
  const teardown = new Teardown();
  console.log('This is a demo: every team, tool and number in it is simulated, and stopping it removes them all.\n');
  try {
    const { HOST, PORT, LEADLINE_TOKEN, LEADLINE_VIEWER_TOKEN, LEADLINE_PLUGINS } = process.env;
    const host = await startTemporaryHost({ HOST, PORT, LEADLINE_TOKEN, LEADLINE_VIEWER_TOKEN, LEADLINE_PLUGINS });
    teardown.add(() => host.stop());
    // Loaded late, as the services are, so that other commands do not wait for it.
    const { startSimulation } = await import('@leadline/simulator');
    const end = new Date();
    const simulation = await startSimulation({ seed: SEED, end, folder: path.join(host.home, 'simulator') });
    teardown.add(() => simulation.stop());
    if (empty) console.log(formatSimulatedTools(simulation.teams));
    else await syncTeams(host, simulation.teams, interrupted);
    // The secrets that the demo makes for itself end with it.
    await serveUntilInterrupted(host, interrupted, process.stdout.isTTY || !LEADLINE_TOKEN);
  } finally {
    await teardown.run();
  }
}

/** Makes each team a project, syncs them side by side, and prints their numbers. */
async function syncTeams(
  { url, token }: { url: string; token: string },
  teams: SimulatedTeam[],
  signal: AbortSignal,
): Promise<void> {
  const client = new HttpClient(url, token);
  const syncs = [];
  for (const team of teams) {
    const connected = team.webhook ? [await deliverWebhooks(client, url, team.webhook)] : [];
    const { blueprint } = await createProject(client, { ...team, connected });
    syncs.push({
      team,
      blueprint,
      pipeline: await client.call(projectService, 'triggerBlueprint', { id: blueprint.id }),
    });
  }
  for (const { team, blueprint, pipeline } of syncs) {
    console.error(`Syncing ${team.name}`);
    await followPipeline(client, pipeline.id, await readScopeNames(client, blueprint.id), signal);
  }
  for (const { name, description } of teams) {
    const report = await client.call(doraService, 'getReport', { name });
    console.log(`\n${formatHeadlines(name, report, description)}`);
  }
  console.log();
}

const CONNECTIONS = '/plugins/webhook/connections';

/** Makes a webhook connection, delivers a team's year with its own key, and gives its entry for a blueprint. */
async function deliverWebhooks(
  client: HttpClient,
  url: string,
  { connection, deliveries }: WebhookSetup,
): Promise<BlueprintConnection> {
  const { id, apiKey } = await client.send<{ id: number; apiKey: { apiKey: string } }>('POST', CONNECTIONS, connection);
  const sender = new HttpClient(url, apiKey.apiKey);
  for (const { route, body } of deliveries) await sender.send('POST', `${CONNECTIONS}/${id}/${route}`, body);
  return { pluginName: 'webhook', connectionId: id, scopes: [] };
}
