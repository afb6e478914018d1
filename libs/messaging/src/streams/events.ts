import { randomUUID } from 'node:crypto';
import type { DomainEvent, EventData, EventType } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';
import { nanos } from 'nats';
import { encode } from '../codec';
import { Bus } from '../rpc/bus';
import { ensureStream, type StreamDefinition } from './jetstream';

export const EVENT_RETENTION_MS = 7 * 24 * 3600 * 1000;

export type EventHandlers = { [Type in EventType]?: (data: EventData<Type>) => Promise<void> };

export function eventStream(): StreamDefinition {
  return { name: 'EVENTS', subjects: ['event.>'], max_age: nanos(EVENT_RETENTION_MS), description: randomUUID() };
}

@Injectable()
export class Events {
  readonly subscribed: EventHandlers = {};

  constructor(private readonly bus: Bus) {}

  /** Changes when NATS has lost its store, which tells a publisher to send its events again. */
  async streamIdentity(): Promise<string> {
    return (await ensureStream(this.bus.connection, eventStream())).config.description ?? '';
  }

  /** `id` lets NATS drop a repeat. */
  async publish(id: string, event: DomainEvent, correlationId: string): Promise<void> {
    await this.bus.connection
      .jetstream()
      .publish(`event.${event.type}`, encode({ ...event, correlationId }), { msgID: id });
  }

  /** The same as `@EventPattern`, for a class that is no controller. Call it in a constructor. */
  subscribe(handlers: EventHandlers): void {
    Object.assign(this.subscribed, handlers);
  }
}
