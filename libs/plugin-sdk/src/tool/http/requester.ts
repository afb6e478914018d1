import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { timings } from '@leadline/messaging';
import { LONG_WAIT_MS, type Budget } from './budget';
import type { ToolResponse } from './response';
import { backoffMs, escalatedWaitMs, isThrottled, requestedWaitMs } from './retry-after';
import { isToolError, statusError, ToolError } from './tool-error';
import type { ToolRequest, Transport } from './transport';

const MAX_THROTTLES = 10;
// The longest rate-limit window of any tool is an hour.
const MAX_WAIT_MS = 65 * 60_000;

const requests = timings('tool_request', 'Requests that a tool answered', ['host', 'status']);

export type Headers = Record<string, string>;

export interface RequesterOptions {
  transport: Transport;
  signal: AbortSignal;
  /** Absent for interactive requests, where a rate limit is an error. */
  budget?: Budget;
  /** Sleeps without holding the task's worker slot. */
  wait?: (ms: number) => Promise<void>;
  signIn: () => Headers | Promise<Headers>;
  permissions: (response: ToolResponse) => string;
  throttleMs?: (response: ToolResponse) => number | undefined;
}

/** Sends requests with authentication, rate limiting and retries of transient failures. */
export class Requester {
  private session: Promise<Headers> | undefined;
  private clockSkewMs = 0;

  constructor(private readonly options: RequesterOptions) {}

  now(): number {
    return Date.now() + this.clockSkewMs;
  }

  /** `check` throws for an error that the tool reports with a success status, so that it can be retried too. */
  async send(request: ToolRequest, attempts: number, check?: (response: ToolResponse) => void): Promise<ToolResponse> {
    const label = `${request.method} ${request.url.pathname}`;
    for (let failures = 0, throttles = 0; ;) {
      try {
        const response = await this.sendAuthenticated(request);
        if (await this.applyRateLimit(response, label, throttles + 1)) throttles++;
        else if (response.status >= 300) throw statusError(response, label, this.options.permissions(response));
        else {
          check?.(response);
          return response;
        }
      } catch (error) {
        if (!isToolError(error, 'unavailable') || ++failures >= attempts) throw error;
        await this.sleep(backoffMs(failures, Math.random()));
      }
    }
  }

  /** After a 401 it signs in again, which renews credentials that expire. */
  private async sendAuthenticated(request: ToolRequest): Promise<ToolResponse> {
    const session = (this.session ??= this.startSession());
    const response = await this.sendWithinBudget(request, await session);
    if (response.status !== 401) return response;
    if (this.session === session) this.session = undefined;
    const renewed = await (this.session ??= this.startSession());
    return isDeepStrictEqual(renewed, await session) ? response : this.sendWithinBudget(request, renewed);
  }

  /** A failed sign-in is not cached, or one outage of a token endpoint would fail every later request. */
  private startSession(): Promise<Headers> {
    return Promise.resolve()
      .then(this.options.signIn)
      .catch((error: unknown) => {
        this.session = undefined;
        throw error;
      });
  }

  private async sendWithinBudget(request: ToolRequest, credentials: Headers): Promise<ToolResponse> {
    await this.sleep((await this.options.budget?.book()) ?? 0);
    const stop = requests.startTimer({ host: request.url.host });
    const response = await this.options.transport.send({ ...request, headers: { ...request.headers, ...credentials } });
    stop({ status: response.status });
    const toolTime = Date.parse(response.headers.date ?? '');
    if (!Number.isNaN(toolTime)) this.clockSkewMs = toolTime - Date.now();
    return response;
  }

  /** Pauses the whole connection for as long as the tool asks. Returns whether the request must be sent again. */
  private async applyRateLimit(response: ToolResponse, label: string, occurrence: number): Promise<boolean> {
    const { budget, throttleMs } = this.options;
    const toolSpecificWait = throttleMs?.(response);
    const throttled = toolSpecificWait !== undefined || isThrottled(response);
    const requested = requestedWaitMs(response, this.now()) ?? escalatedWaitMs(toolSpecificWait ?? 0, occurrence);
    const wait = throttled ? Math.max(requested, backoffMs(occurrence, Math.random())) : requested;
    if (throttled && (!budget || occurrence > MAX_THROTTLES || wait > MAX_WAIT_MS)) {
      const message = `The tool's rate limit is reached: ${label} must wait ${Math.ceil(wait / 1000)} s`;
      throw new ToolError('throttled', message, response.status);
    }
    if (wait > 0) await budget?.pause(Math.min(wait, MAX_WAIT_MS));
    return throttled;
  }

  private async sleep(ms: number): Promise<void> {
    const { wait, signal } = this.options;
    if (wait && ms > LONG_WAIT_MS) await wait(ms);
    else if (ms > 0) await setTimeout(ms, null, { signal });
  }
}
