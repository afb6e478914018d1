import type { ServiceContract } from '@leadline/contracts';
import { Inject, Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { BehaviorSubject, filter, finalize, firstValueFrom, tap, type Observable } from 'rxjs';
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
  private readonly running = new BehaviorSubject(0);

  constructor(@Inject(CONTRACT) private readonly contract: ServiceContract) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { kind, name, correlationId } = context.switchToRpc().getData<Message>();
    const service = this.contract.name;
    const stop = durations[kind].startTimer({ service, method: name });
    this.running.next(this.running.value + 1);
    return withLogContext({ service, correlationId }, () => next.handle()).pipe(
      tap({ complete: () => stop({ outcome: 'ok' }), error: (error) => stop({ outcome: failureKindOf(error) }) }),
      finalize(() => this.running.next(this.running.value - 1)),
    );
  }

  async whenIdle(): Promise<void> {
    await firstValueFrom(this.running.pipe(filter((count) => count === 0)));
  }
}
