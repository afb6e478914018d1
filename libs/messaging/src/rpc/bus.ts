import {
  Failure,
  messageOf,
  serviceApi,
  subjectOf,
  type Api,
  type Output,
  type Request,
  type ServiceContract,
} from '@leadline/contracts';
import type { OnApplicationShutdown } from '@nestjs/common';
import { ClientNats } from '@nestjs/microservices';
import { EmptyResponseException } from '@nestjs/microservices/errors/empty-response.exception';
import type { NatsConnection } from 'nats';
import { BehaviorSubject, filter, firstValueFrom, map, race, timeout, TimeoutError } from 'rxjs';
import { connectionOptions } from '../connection';
import { correlationId } from '../log';
import { clientCodec, outputOf, type Reply, type RequestEnvelope } from './frames';

const DEFAULT_TIMEOUT_MS = 10_000;

/** Sends requests to other services, typed by their contracts. */
export class Bus implements OnApplicationShutdown {
  readonly dependencyName = 'NATS';
  readonly connection: NatsConnection;
  private readonly isConnected = new BehaviorSubject(true);

  private constructor(
    readonly serviceName: string,
    private readonly client: ClientNats,
  ) {
    this.connection = client.unwrap<NatsConnection>();
    client.status.subscribe((status: string) => this.isConnected.next(status === 'connected'));
  }

  static async connect(natsUrl: string, serviceName: string): Promise<Bus> {
    const options = connectionOptions(natsUrl, serviceName);
    const client = new ClientNats({ ...options, ...clientCodec });
    await client.connect().catch((error: unknown) => {
      throw new Failure(
        'unavailable',
        `Cannot reach NATS at ${options.servers.join(', ')} (NATS_URL): ${messageOf(error)}`,
      );
    });
    return new Bus(serviceName, client);
  }

  call<Endpoints extends Api, Method extends keyof Endpoints & string>(
    service: ServiceContract<Endpoints>,
    method: Method,
    input: Request<Endpoints[Method]>,
  ): Promise<Output<Endpoints[Method]>> {
    return this.forward(service.name, method, input, service.api[method]?.timeoutMs) as Promise<
      Output<Endpoints[Method]>
    >;
  }

  /** A call whose contract is known only at run time, from a manifest. */
  async forward(service: string, method: string, input: unknown, timeoutMs = DEFAULT_TIMEOUT_MS): Promise<unknown> {
    const request: RequestEnvelope = { correlationId: correlationId(), input };
    // A reply is lost with the connection, so there is no point in waiting for it.
    const disconnection = this.isConnected.pipe(
      filter((isConnected) => !isConnected),
      map((): never => {
        throw new Error('cannot be reached, because NATS is down');
      }),
    );
    const reply = this.client.send<Reply>(subjectOf(service, method), request).pipe(timeout(timeoutMs));
    return firstValueFrom(race(disconnection, reply)).then(outputOf, (error: unknown) => {
      throw error instanceof Failure ? error : new Failure('unavailable', `${service} ${whyNoReply(error, timeoutMs)}`);
    });
  }

  isUp(name: string): Promise<boolean> {
    return this.call({ name, api: serviceApi }, 'ping', null).then(
      () => true,
      () => false,
    );
  }

  ping(): Promise<void> {
    return this.connection.flush();
  }

  close(): Promise<void> {
    this.isConnected.next(false);
    return this.client.close();
  }

  onApplicationShutdown(): Promise<void> {
    return this.close();
  }
}

function whyNoReply(error: unknown, timeoutMs: number): string {
  if (error instanceof EmptyResponseException) return 'is not running';
  return error instanceof TimeoutError ? `did not answer within ${timeoutMs / 1000} s` : messageOf(error);
}
