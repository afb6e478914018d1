import { setTimeout } from 'node:timers/promises';
import { subjectOf, type ServiceContract } from '@leadline/contracts';
import { ServerNats } from '@nestjs/microservices';
import type { Subscription } from 'nats';
import { connectionOptions } from '../connection';
import { serverCodec } from './frames';

const DRAIN_TIMEOUT_MS = 1000;

/** The replicas of a service form a queue group, so that each request reaches one of them. */
export function natsServer(natsUrl: string, service: string): ServerNats {
  return new ServerNats({ ...connectionOptions(natsUrl, service), ...serverCodec, queue: service });
}

/**
 * Moves each `@MessagePattern('method')` to the subject `rpc.SERVICE.method`, as a global prefix does for HTTP routes.
 * That is how one controller of the SDK can serve every plugin.
 */
export function prefixPatterns(server: ServerNats, { name, api }: ServiceContract): void {
  const handlers = [...server.getHandlers()].filter(([, handler]) => !handler.isEventHandler);
  const stray = handlers.find(([method]) => !(method in api));
  if (stray) throw new Error(`The contract of ${name} has no endpoint "${stray[0]}"`);
  const unhandled = Object.keys(api).filter((method) => !server.getHandlerByPattern(method));
  if (unhandled.length > 0) throw new Error(`${name} has no handler for ${unhandled.join(', ')}`);
  server.getHandlers().clear();
  for (const [method, handler] of handlers) server.addHandler(subjectOf(name, method), handler);
}

/** Nest's `gracefulShutdown` unsubscribes instead, which drops the requests that are already on their way. */
export async function stopTakingRequests(server: ServerNats): Promise<void> {
  const { subscriptions } = server as unknown as { subscriptions: Subscription[] };
  const drained = Promise.allSettled(subscriptions.map((subscription) => subscription.drain()));
  // Draining needs the broker, which may be down.
  await Promise.race([drained, setTimeout(DRAIN_TIMEOUT_MS, null, { ref: false })]);
}
