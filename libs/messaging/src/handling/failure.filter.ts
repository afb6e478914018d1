import { Failure, messageOf, type FailureKind, type ServiceContract } from '@leadline/contracts';
import { Catch, Inject, type ArgumentsHost, type RpcExceptionFilter } from '@nestjs/common';
import { throwError, type Observable } from 'rxjs';
import { log } from '../log';
import { isOutage } from '../outage';
import { CONTRACT, type Message } from './message';

export function failureKindOf(error: unknown): FailureKind {
  if (error instanceof Failure) return error.kind;
  return isOutage(error) ? 'unavailable' : 'internal';
}

/** Turns whatever a handler throws into a `Failure`. An unexpected error stays in the log, since it may hold secrets. */
@Catch()
export class FailureFilter implements RpcExceptionFilter {
  constructor(@Inject(CONTRACT) private readonly contract: ServiceContract) {}

  catch(error: unknown, host: ArgumentsHost): Observable<never> {
    const failure = error instanceof Failure ? error : this.unexpected(error, host.switchToRpc().getData());
    return throwError(() => failure);
  }

  private unexpected(error: unknown, { kind, name, correlationId }: Message): Failure {
    const service = this.contract.name;
    const details = {
      service,
      correlationId,
      method: name,
      error: error instanceof Error ? error.stack : messageOf(error),
    };
    log.error(details, kind === 'event' ? 'An event handler failed' : 'A request failed');
    return isOutage(error)
      ? new Failure('unavailable', `${service} cannot reach PostgreSQL`)
      : new Failure('internal', `${service} failed; its log has the cause under ${correlationId}`);
  }
}
