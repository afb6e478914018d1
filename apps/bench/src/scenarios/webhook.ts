import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { ratioFigure, timed, type Figure } from '../figures';
import { pollUntil, Testbed } from '../testbed/testbed';

/** Each waits for its answer, so few senders measure latency and many measure throughput. */
const SENDERS = [32, 8];
const TIME = '2026-01-01T00:00:00Z';

interface Connection {
  id: number;
  apiKey: { apiKey: string };
}
type Send = (key: string) => Promise<unknown>;
type SendFor = (testbed: Testbed, connection: Connection) => Send;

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

function inserting(testbed: Testbed, { id }: Connection): Send {
  return (key) => testbed.database.query(INSERTS, [id, `webhook:${id}`, key, shaOf(key), bodyOf(key)]);
}

/** Not `fetch`, which would take as much of the processor as the server does. */
function delivering(testbed: Testbed, { id, apiKey }: Connection): Send {
  const url = `${testbed.url}/api/plugins/webhook/connections/${id}/deployments`;
  const options = { method: 'POST', headers: { Authorization: `Bearer ${apiKey.apiKey}` } };
  return async (key) => {
    const [response] = (await once(request(url, options).end(bodyOf(key)), 'response')) as [IncomingMessage];
    const answer = await text(response);
    if (response.statusCode !== 200) throw new Error(`A delivery was refused: ${answer}`);
  };
}

/** How long a new connection takes to get `count` deployments into the lake. */
async function fill(testbed: Testbed, count: number, senders: number, sendFor: SendFor): Promise<number> {
  const body = { name: crypto.randomUUID() };
  const connection = await testbed.api.send<Connection>('POST', '/plugins/webhook/connections', body);
  const send = sendFor(testbed, connection);
  const arrived = 'select from lake.cicd_deployments where cicd_scope_id = $1 having count(*) = $2';
  let sent = 0;
  const sender = async (): Promise<void> => {
    while (sent < count) await send(String(++sent));
  };
  return timed(async () => {
    await Promise.all(Array.from({ length: senders }, sender));
    await pollUntil(
      async () => (await testbed.database.query(arrived, [`webhook:${connection.id}`, count])).rowCount === 1,
    );
  });
}

export function webhook(scale: number): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    await testbed.up();
    const count = Math.ceil(5000 * scale);
    for (const warmingUp of [inserting, delivering]) await fill(testbed, count, Math.max(...SENDERS), warmingUp);
    for (const senders of SENDERS) {
      const baseline = await fill(testbed, count, senders, inserting);
      const ms = await fill(testbed, count, senders, delivering);
      yield ratioFigure(
        `5,000 webhook deliveries from ${senders} senders, until the lake holds them`,
        ms,
        baseline,
        10,
      );
    }
  });
}
