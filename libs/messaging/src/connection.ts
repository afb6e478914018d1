import { Failure } from '@leadline/contracts';
import type { ConnectionOptions } from 'nats';

/** Only before a scheme, since a password may hold a comma. */
const SEPARATOR = /\s*,\s*(?=(?:nats|tls):\/\/)/;

interface Server {
  host: string;
  isTls: boolean;
  user: string;
  pass: string;
}

/** The error does not quote the setting, which may hold a password. */
function parseServer(text: string): Server {
  try {
    const { host, protocol, username, password } = new URL(text);
    const credentials = { user: decodeURIComponent(username), pass: decodeURIComponent(password) };
    if (host && !host.includes(',')) return { host, isTls: protocol === 'tls:', ...credentials };
  } catch {
    // Refused below.
  }
  throw new Failure('invalid', 'NATS_URL must be a URL such as nats://user:password@host:4222, or several with commas');
}

/** A client has one identity for all servers, including those that it learns of from the cluster. */
function credentialsOf(servers: Server[]): Pick<ConnectionOptions, 'user' | 'pass' | 'token'> {
  const given = servers.filter(({ user, pass }) => user || pass);
  const { user, pass } = given[0] ?? {};
  if (given.some((other) => other.user !== user || other.pass !== pass))
    throw new Failure('invalid', 'NATS_URL must have the same credentials for all of its servers');
  if (pass) return { user, pass };
  return user ? { token: user } : {};
}

/** The client ignores credentials in a URL, and by default gives up for good on a broker that is away for 20 s. */
export function connectionOptions(natsUrl: string, name: string): ConnectionOptions & { servers: string[] } {
  const servers = natsUrl.split(SEPARATOR).map(parseServer);
  return {
    name,
    servers: servers.map(({ host }) => host),
    ...(servers.some(({ isTls }) => isTls) && { tls: {} }),
    ...credentialsOf(servers),
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    pingInterval: 10_000,
    // Capturing a stack for every request costs more than the request.
    noAsyncTraces: true,
  };
}
