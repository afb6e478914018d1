import { MessagePattern } from '@nestjs/microservices';

/** A request or an event as its transport hands it to Nest. The pipe turns it into the handler's input. */
export class Message {
  constructor(
    readonly kind: 'request' | 'event',
    /** The endpoint's name, or the event's type. */
    readonly name: string,
    readonly correlationId: string,
    readonly body: unknown,
  ) {}
}

/** The injection token of the `ServiceContract` that this service answers. */
export const CONTRACT = Symbol('ServiceContract');

/** `@MessagePattern` with the method's own name. */
export function Handler(): MethodDecorator {
  return (target, method, descriptor) => MessagePattern(String(method))(target, method, descriptor);
}
