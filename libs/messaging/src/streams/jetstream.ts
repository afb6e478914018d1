import {
  AckPolicy,
  nanos,
  type JetStreamManager,
  type JsMsg,
  type NatsConnection,
  type StreamConfig,
  type StreamInfo,
} from 'nats';
import { addReplicated, isElection, raiseReplicas } from './cluster';

export type StreamDefinition = Partial<StreamConfig> & { name: string };

const NOT_FOUND = '404';
const PULL_EXPIRES_MS = 3000;
const ACK_WAIT_MS = 5000;
/** Messages that wait for a retry count as unacknowledged, and at NATS's default of 1,000 would stop all others. */
const MAX_UNACKNOWLEDGED = 1_000_000;

export function isMissing(error: unknown): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && error.code === NOT_FOUND;
}

export function managerOf(connection: NatsConnection): Promise<JetStreamManager> {
  return connection.jetstreamManager({ checkAPI: false });
}

/** Whoever needs a stream creates it, so services start in any order and outlive the loss of NATS's store. */
export async function ensureStream(
  connection: NatsConnection,
  stream: StreamDefinition,
  subjects?: string,
): Promise<StreamInfo> {
  const { streams } = await managerOf(connection);
  const read = (): Promise<StreamInfo> => streams.info(stream.name, { subjects_filter: subjects });
  try {
    const found = await read();
    void raiseReplicas(connection, streams, found);
    return found;
  } catch (error) {
    if (!isMissing(error)) throw error;
    // Another service may be creating it right now. On a cluster, that one then has to elect its first leader.
    return addReplicated(connection, streams, stream).catch((refusal: unknown) =>
      read().catch((problem: unknown) => {
        throw isElection(connection, problem) ? problem : refusal;
      }),
    );
  }
}

export interface Subscription {
  stream: StreamDefinition;
  /** The durable consumer, which all replicas share. On a cluster it has as many copies as its stream. */
  consumer: string;
  subject: string;
}

/** Keeps NATS from delivering `message` again while `work` lasts. */
export function keepingAlive(message: JsMsg, work: Promise<void>): Promise<void> {
  const timer = setInterval(() => message.working(), ACK_WAIT_MS / 3);
  return work.finally(() => clearInterval(timer));
}

/** Takes messages one at a time, and returns when none has come for a while. */
export async function pull(
  connection: NatsConnection,
  { stream, consumer: name, subject }: Subscription,
  stopping: AbortSignal,
  handle: (message: JsMsg) => Promise<void>,
): Promise<void> {
  const { consumers } = connection.jetstream();
  const consumer = await consumers.get(stream.name, name).catch(async (error: unknown) => {
    if (!isMissing(error)) throw error;
    await ensureStream(connection, stream);
    const config = {
      durable_name: name,
      filter_subject: subject,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ACK_WAIT_MS),
      max_ack_pending: MAX_UNACKNOWLEDGED,
    };
    await (await managerOf(connection)).consumers.add(stream.name, config);
    return consumers.get(stream.name, name);
  });
  if ((await consumer.info(true)).config.max_ack_pending !== MAX_UNACKNOWLEDGED) {
    await (await managerOf(connection)).consumers.update(stream.name, name, { max_ack_pending: MAX_UNACKNOWLEDGED });
  }
  let idle = false;
  while (!idle && !stopping.aborted) {
    idle = true;
    const batch = await consumer.fetch({ max_messages: 1, expires: PULL_EXPIRES_MS });
    const stop = (): void => batch.stop();
    stopping.addEventListener('abort', stop);
    try {
      for await (const message of batch) {
        idle = false;
        await handle(message);
      }
    } finally {
      stopping.removeEventListener('abort', stop);
    }
  }
}
