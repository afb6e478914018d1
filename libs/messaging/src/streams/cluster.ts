import { setTimeout } from 'node:timers/promises';
import { messageOf } from '@leadline/contracts';
import { NatsError, type NatsConnection, type StreamAPI, type StreamConfig, type StreamInfo } from 'nats';
import { log } from '../log';

/** The fewest copies that still have a majority when one is lost. */
const REPLICAS = 3;
const RAISE_INTERVAL_MS = 30_000;
/** An election takes up to 9 s, and a split vote needs another. */
const ELECTION_WAIT_MS = 45_000;
const ELECTION_RETRY_MS = 250;

/** JetStream's codes for no suitable peers, insufficient resources, and a server that is in no cluster after all. */
const TOO_FEW_SERVERS = [10005, 10023, 10074];
/** Nobody answers, JetStream says that it is unavailable, or the connection moves to another server. */
const NO_LEADER = ['TIMEOUT', '503', 'DISCONNECT'];

/** By connection and stream, when raising its replicas was last tried. */
const raisedAt = new WeakMap<NatsConnection, Map<string, number>>();

function isCluster(connection: NatsConnection): boolean {
  return Boolean(connection.info?.cluster);
}

export function isElection(connection: NatsConnection, error: unknown): boolean {
  return isCluster(connection) && error instanceof NatsError && NO_LEADER.includes(error.code);
}

/** For work that no loop repeats. It must be safe to do twice. */
export async function outlastElection(connection: NatsConnection, work: () => Promise<unknown>): Promise<void> {
  const deadline = Date.now() + ELECTION_WAIT_MS;
  for (;;) {
    try {
      await work();
      return;
    } catch (error) {
      if (!isElection(connection, error) || Date.now() > deadline) throw error;
      await setTimeout(ELECTION_RETRY_MS);
    }
  }
}

/** A cluster with too few servers gets one copy, which `raiseReplicas` raises once it has enough. */
export async function addReplicated(
  connection: NatsConnection,
  streams: StreamAPI,
  stream: Partial<StreamConfig>,
): Promise<StreamInfo> {
  if (!isCluster(connection)) return streams.add(stream);
  return streams.add({ ...stream, num_replicas: REPLICAS }).catch((error: unknown) => {
    if (error instanceof NatsError && TOO_FEW_SERVERS.includes(error.api_error?.err_code ?? 0))
      return streams.add(stream);
    throw error;
  });
}

/** Never fails, since the stream works as it is. Its consumers follow by themselves. */
export async function raiseReplicas(
  connection: NatsConnection,
  streams: StreamAPI,
  { config, cluster }: StreamInfo,
): Promise<void> {
  if (!cluster?.name || config.num_replicas >= REPLICAS) return;
  const attempts = raisedAt.get(connection) ?? new Map<string, number>();
  const last = attempts.get(config.name);
  if (last && Date.now() - last < RAISE_INTERVAL_MS) return;
  raisedAt.set(connection, attempts.set(config.name, Date.now()));
  try {
    await streams.update(config.name, { num_replicas: REPLICAS });
    log.info({ stream: config.name }, `Raised a stream to ${REPLICAS} copies`);
  } catch (error) {
    const details = { stream: config.name, problem: messageOf(error) };
    // Of several services that ask at once, only one gets an answer.
    if (!last && !isElection(connection, error))
      log.warn(details, `Could not raise a stream to ${REPLICAS} copies; trying again`);
  }
}
