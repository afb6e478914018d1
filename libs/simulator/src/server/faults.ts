import type { Response } from 'express';

export type FaultResponse =
  'hang' | 'drop' | 'halfBody' | { status: number; headers?: Record<string, string>; body?: unknown };

export interface Fault {
  /** Tried on `METHOD /path?query`. Absent means every request. */
  when?: RegExp;
  /** How many matching requests are served first. */
  after?: number;
  /** Once by default. */
  times?: number;
  answer: FaultResponse;
}

export class Faults {
  private pending: Required<Fault>[] = [];

  inject(fault: Fault): void {
    this.pending.push({ when: /^/, after: 0, times: 1, ...fault });
  }

  clear(): void {
    this.pending = [];
  }

  /** If a fault is due for this request, responds with it and returns true. */
  respondIfDue(request: string, response: Response): boolean {
    const fault = this.pending.find(({ when, times }) => times > 0 && when.test(request));
    if (!fault || fault.after-- > 0) return false;
    fault.times--;
    sendFault(fault.answer, response);
    return true;
  }
}

function sendFault(answer: FaultResponse, response: Response): void {
  if (answer === 'hang') return;
  if (answer === 'drop') response.destroy();
  else if (answer === 'halfBody') {
    response.writeHead(200, { 'Content-Type': 'application/json', 'Content-Length': 1000 });
    response.write('[{"id":', () => response.destroy());
  } else response.status(answer.status).set(answer.headers).send(answer.body);
}
