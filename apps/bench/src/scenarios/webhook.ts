import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { against, type Figure } from '../figure';
import { Rig, until } from '../rig/rig';
import { timed } from '../timing';

/** Each waits for its answer. So a few measure how long a delivery takes, and many how many get through. */
const SENDERS = [32, 8];
const TIME = '2026-01-01T00:00:00Z';

interface Connection {
  id: number;
  apiKey: { apiKey: string };
}
type Send = (key: string) => Promise<unknown>;
type SendFor = (rig: Rig, connection: Connection) => Send;

/** The three rows that a delivery leaves behind, in one statement and one commit. */
const INSERTS = `
  with record as (
    insert into webhook.records (connection_id, kind, key, state, pending) values ($1, 'deployment', $3, $5, false)
  ), deployment as (
    insert into lake.cicd_deployments (id, cicd_scope_id, deployment_key, name, result, started_date, finished_date, origin,
      environment, original_environment)
    values ($2 || ':' || $3, $2, $3, 'Deployment ' || $3, 'SUCCESS', '${TIME}', '${TIME}', 'RECORD', 'PRODUCTION', 'PRODUCTION')
  )
  insert into lake.cicd_deployment_commits values ($2 || ':' || $3, $4)`;

function shaOf(key: string): string {
  return key.padStart(40, 'a');
}

function bodyOf(key: string): string {
  const deploymentCommits = [{ repoUrl: 'https://git.example.com/shop', commitSha: shaOf(key) }];
  return JSON.stringify({ id: key, startedDate: TIME, finishedDate: TIME, deploymentCommits });
}

function inserting(rig: Rig, { id }: Connection): Send {
  return (key) => rig.database.query(INSERTS, [id, `webhook:${id}`, key, shaOf(key), bodyOf(key)]);
}

/** Not `fetch`, which would take as much of the processor as the server does. */
function delivering(rig: Rig, { id, apiKey }: Connection): Send {
  const url = `${rig.url}/api/plugins/webhook/connections/${id}/deployments`;
  const options = { method: 'POST', headers: { Authorization: `Bearer ${apiKey.apiKey}` } };
  return async (key) => {
    const [response] = (await once(request(url, options).end(bodyOf(key)), 'response')) as [IncomingMessage];
    const answer = await text(response);
    if (response.statusCode !== 200) throw new Error(`A delivery was refused: ${answer}`);
  };
}

/** How long a new connection takes to get `count` deployments into the lake. */
async function fill(rig: Rig, count: number, senders: number, sendFor: SendFor): Promise<number> {
  const body = { name: crypto.randomUUID() };
  const connection = await rig.api.send<Connection>('POST', '/plugins/webhook/connections', body);
  const send = sendFor(rig, connection);
  const arrived = 'select from lake.cicd_deployments where cicd_scope_id = $1 having count(*) = $2';
  let sent = 0;
  const sender = async (): Promise<void> => {
    while (sent < count) await send(String(++sent));
  };
  return timed(async () => {
    await Promise.all(Array.from({ length: senders }, sender));
    await until(async () => (await rig.database.query(arrived, [`webhook:${connection.id}`, count])).rowCount === 1);
  });
}

export function webhook(scale: number): AsyncIterable<Figure> {
  return Rig.use(async function* (rig) {
    await rig.up();
    const count = Math.ceil(5000 * scale);
    for (const warmingUp of [inserting, delivering]) await fill(rig, count, Math.max(...SENDERS), warmingUp);
    for (const senders of SENDERS) {
      const baseline = await fill(rig, count, senders, inserting);
      const ms = await fill(rig, count, senders, delivering);
      yield against(`5,000 webhook deliveries from ${senders} senders, until the lake holds them`, ms, baseline, 3);
    }
  });
}
