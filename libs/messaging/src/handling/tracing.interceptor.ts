import type { ServiceContract } from '@leadline/contracts';
import { Inject, Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { finalize, tap, type Observable } from 'rxjs';
import { InFlight } from '../in-flight';
import { withLogContext } from '../log';
import { timings } from '../probes/metrics';
import { failureKindOf } from './failure.filter';
import { CONTRACT, type Message } from './message';

const LABELS = ['service', 'method', 'outcome'];
const durations = {
  request: timings('rpc', 'Requests that a service answered', LABELS),
  event: timings('event', 'Events that a service handled', LABELS),
};

/** Runs each handler under its caller's correlation id, times it, and knows how many are running. */
@Injectable()
export class TracingInterceptor implements NestInterceptor {
  readonly running = new InFlight();

  constructor(@Inject(CONTRACT) private readonly contract: ServiceContract) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { kind, name, correlationId } = context.switchToRpc().getData<Message>();
    const service = this.contract.name;
    const stop = durations[kind].startTimer({ service, method: name });
    this.running.add(1);
    return withLogContext({ service, correlationId }, () => next.handle()).pipe(
      tap({ complete: () => stop({ outcome: 'ok' }), error: (error) => stop({ outcome: failureKindOf(error) }) }),
      finalize(() => this.running.add(-1)),
    );
  }
}
