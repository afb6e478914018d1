import { correlationId, log, timings } from '@leadline/messaging';
import type { NextFunction, Request, Response } from 'express';

const requests = timings('http_request', 'Requests to the gateway', ['method', 'status']);

/** Reads are many and change nothing, so they are logged only for debugging. */
export function accessLog({ method, path }: Request, response: Response, next: NextFunction): void {
  const stop = requests.startTimer();
  // The event that ends an answer does not come in the request's context.
  const context = { service: 'gateway', correlationId: correlationId() };
  const record = (): void => {
    const status = response.statusCode;
    const ms = Math.round(stop({ method, status }) * 1000);
    log[method === 'GET' && status < 500 ? 'debug' : 'info']({ ...context, method, path, status, ms }, 'Answered');
  };
  response.once('finish', record);
  next();
}
