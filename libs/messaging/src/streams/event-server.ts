import { eventSchemas, Failure, messageOf, parse, type EventType } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';
import { Server, type CustomTransportStrategy } from '@nestjs/microservices';
import type { JsMsg } from 'nats';
import { lastValueFrom } from 'rxjs';
import { z } from 'zod';
import { Background, waitBriefly } from '../background';
import { decode } from '../codec';
import { Message } from '../handling/message';
import { InFlight } from '../in-flight';
import { log, withLogContext } from '../log';
import { Bus } from '../rpc/bus';
import { Events, eventStream } from './events';
import { keepingAlive, pull } from './jetstream';

const MAX_QUICK_RETRY_MS = 3000;
/** About five minutes' worth. */
const QUICK_RETRIES = 100;
const SLOW_RETRY_MS = 30_000;

const envelope = z.object({ type: z.string(), correlationId: z.string(), data: z.unknown() });

/**
 * The transport behind `@EventPattern('TYPE')`. Each event reaches one replica of the service, and comes again until its
 * handler succeeds or fails for good. A handler that is slow or keeps failing does not hold up other events.
 */
@Injectable()
export class EventServer extends Server implements CustomTransportStrategy {
  private readonly deliveries = new InFlight();

  constructor(
    private readonly bus: Bus,
    private readonly events: Events,
    private readonly background: Background,
  ) {
    super();
  }

  listen(started: () => void): void {
    const hasHandlers = Object.keys(eventSchemas).some(
      (type) => this.messageHandlers.has(type) || type in this.events.subscribed,
    );
    if (hasHandlers) this.background.repeat('read events', 100, (stopping) => this.read(stopping));
    started();
  }

  close(): Promise<void> {
    return this.deliveries.none();
  }

  on(): never {
    throw new Error('The event transport has no status events');
  }

  unwrap(): never {
    throw new Error('The event transport uses the connection of Bus');
  }

  private read(stopping: AbortSignal): Promise<void> {
    const subscription = { stream: eventStream(), consumer: this.bus.serviceName, subject: 'event.>' };
    return pull(this.bus.connection, subscription, stopping, (message) => {
      const delivery = this.deliveries.track(keepingAlive(message, this.deliver(message)));
      return waitBriefly(delivery, stopping);
    });
  }

  private async deliver(message: JsMsg): Promise<void> {
    try {
      const { type, data, correlationId } = parse(envelope, decode(message.data));
      await withLogContext({ correlationId }, () => this.handle(new Message('event', type, correlationId, data)));
      message.ack();
    } catch (error) {
      const details = { event: message.subject, problem: messageOf(error) };
      if (error instanceof SyntaxError || (error instanceof Failure && !error.isTransient)) {
        log.warn(details, 'Dropped an event that cannot be handled');
        message.term();
      } else {
        const { deliveryCount } = message.info;
        if (deliveryCount === 1) log.info(details, 'Could not handle an event yet');
        if (deliveryCount === QUICK_RETRIES) log.warn(details, 'An event keeps failing, and is now retried less often');
        message.nak(deliveryCount < QUICK_RETRIES ? Math.min(deliveryCount * 250, MAX_QUICK_RETRY_MS) : SLOW_RETRY_MS);
      }
    }
  }

  private async handle(event: Message): Promise<void> {
    const type = event.name as EventType;
    const handler = this.getHandlerByPattern(type);
    if (handler?.isEventHandler) await lastValueFrom(this.transformToObservable(await handler(event)));
    const subscriber = this.events.subscribed[type] as ((data: unknown) => Promise<void>) | undefined;
    await subscriber?.(parse(eventSchemas[type], event.body));
  }
}
