import { eventually } from '@leadline/testing';
import { apiAt } from '../support/api.fixture';

export const TIMEOUT_MS = 240_000;
export const BEATS = 4;

const at = (day, hour) => new Date(Date.UTC(2025, 0, 2 + day, hour)).toISOString();

/**
 * A stream of webhook deliveries and a stream of project edits, one beat at a time. Like a CI script, each sends a
 * write until it is acknowledged, and never again.
 */
export function traffic({ api, shop, project, forge, webhook }) {
  const sender = apiAt(api.url, webhook.apiKey.apiKey);
  const refusals = [];
  const queues = { deliveries: Promise.resolve(), edits: Promise.resolve() };
  const names = [project.name];
  const namesFound = [];
  let beat = 0;

  const insist = (write) =>
    eventually(
      () =>
        write().catch((error) => {
          refusals.push(error.message);
          throw error;
        }),
      TIMEOUT_MS,
    );

  async function deliver(number) {
    const post = (route, body) =>
      insist(() => sender.post(`/plugins/webhook/connections/${webhook.id}/${route}`, body));
    await post('deployments', {
      id: `release-${number}`,
      startedDate: at(number, 8),
      finishedDate: at(number, 9),
      deploymentCommits: [{ repoUrl: shop.repoUrl, commitSha: shop.shas[number + 1] }],
    });
    if (number % 2 > 0) return;
    await post('issues', {
      issueKey: `INC-${number}`,
      title: 'Down',
      status: 'DONE',
      originalStatus: 'resolved',
      createdDate: at(number, 10),
      resolutionDate: at(number, 10 + number),
    });
  }

  /** Changes name, settings and scopes at once. Only the last edit gives the numbers that are expected in the end. */
  async function edit(number) {
    const name = `${project.name}-${number}`;
    const changes = {
      name,
      metrics: [{ pluginName: 'dora', pluginOption: { failureWindowDays: number === BEATS ? 7 : number / 1000 } }],
      blueprint: { connections: number % 2 ? [forge] : [forge, { pluginName: 'webhook', connectionId: webhook.id }] },
    };
    await insist(async () => {
      const { projectName } = await api.get(`/blueprints/${project.blueprint.id}`);
      namesFound[number - 1] ??= projectName;
      await api.patch(`/projects/${projectName}`, changes);
    });
    names.push(name);
  }

  function send(count = 1) {
    for (const last = Math.min(beat + count, BEATS); beat < last;) {
      const number = ++beat;
      queues.deliveries = queues.deliveries.then(() => deliver(number));
      queues.edits = queues.edits.then(() => edit(number));
    }
    return Promise.all(Object.values(queues));
  }

  return {
    refusals,
    /** Sends the next beats, and resolves once all so far are acknowledged. */
    send,
    /** Waits until a write that is sent from now on has been refused. */
    refused(since = refusals.length) {
      return eventually(() => expect(refusals.length).toBeGreaterThan(since), TIMEOUT_MS);
    },
    /** Sends the rest, and gives the project's last name. */
    async finish() {
      await send(BEATS);
      // Each edit found the one that was acknowledged before it.
      expect(namesFound).toEqual(names.slice(0, -1));
      return names.at(-1);
    },
  };
}
