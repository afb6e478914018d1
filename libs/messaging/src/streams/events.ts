import { randomUUID } from 'node:crypto';
import { Failure, type DomainEvent, type EventData, type EventType } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';
import { nanos, NatsError } from 'nats';
import { encode } from '../codec';
import { Bus } from '../rpc/bus';
import { ensureStream, type StreamDefinition } from './jetstream';

export const EVENT_RETENTION_MS = 7 * 24 * 3600 * 1000;

export type EventHandlers = { [Type in EventType]?: (data: EventData<Type>) => Promise<void> };

export function eventStream(): StreamDefinition {
  return { name: 'EVENTS', subjects: ['event.>'], max_age: nanos(EVENT_RETENTION_MS), description: randomUUID() };
}

const PAST_STREAM_LIMIT = 10054;

/** An operator may have set the server's or the stream's limit below the default. */
function isPastSizeLimit(error: unknown): boolean {
  return (
    error instanceof NatsError &&
    (error.code === 'MAX_PAYLOAD_EXCEEDED' || error.api_error?.err_code === PAST_STREAM_LIMIT)
  );
}

@Injectable()
export class Events {
  readonly subscribed: EventHandlers = {};

  constructor(private readonly bus: Bus) {}

  /** Changes when NATS has lost its store, which tells a publisher to send its events again. */
  async streamIdentity(): Promise<string> {
    return (await ensureStream(this.bus.connection, eventStream())).config.description ?? '';
  }

  /** `id` lets NATS drop a repeat. Fails as `tooLarge` if NATS would never take the event. */
  async publish(id: string, event: DomainEvent, correlationId: string): Promise<void> {
    await this.bus.connection
      .jetstream()
      .publish(`event.${event.type}`, encode({ ...event, correlationId }), { msgID: id })
      .catch((error: unknown) => {
        throw isPastSizeLimit(error) ? new Failure('tooLarge', 'The event is past the size limit of NATS') : error;
      });
  }

  /** The same as `@EventPattern`, for a class that is no controller. Call it in a constructor. */
  subscribe(handlers: EventHandlers): void {
    Object.assign(this.subscribed, handlers);
  }
}
