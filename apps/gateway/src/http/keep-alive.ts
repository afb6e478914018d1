import type { Server } from 'node:http';
import type { Socket } from 'node:net';

/** Longer than a load balancer's usual 60 s, so that it never sends a request on a connection that is being closed. */
const IDLE_MS = 75_000;
const SWEEP_MS = 50;

/**
 * Keeps idle connections open, and gives the function that runs `close` without waiting for them. Node alone would wait
 * for a connection that has never sent a request, and for one that becomes idle after the close began.
 */
export function keepConnectionsAlive(server: Server): (close: () => Promise<void>) => Promise<void> {
  server.keepAliveTimeout = IDLE_MS;
  // This one applies to a connection that has not sent its first request.
  server.headersTimeout = IDLE_MS;
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));

  return async (close) => {
    // A busy proxy might never leave its connection idle.
    server.prependListener('request', (_, response) => response.setHeader('Connection', 'close'));
    const sweep = setInterval(() => {
      server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, SWEEP_MS);
    await close().finally(() => clearInterval(sweep));
  };
}
