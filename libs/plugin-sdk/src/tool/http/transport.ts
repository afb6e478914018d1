import { rootCertificates } from 'node:tls';
import { Agent, fetch, ProxyAgent, type Dispatcher, type Response } from 'undici';
import { secretsOfHeaders, secretsOfProxy, withoutSecrets } from '../../source/connections/hiding';
import type { ToolConnection } from '../fields';
import { parseBody, type ToolResponse } from './response';
import { networkError, ToolError } from './tool-error';

const MAX_RESPONSE_MB = 64;
const MAX_REDIRECTS = 5;
const MAX_SOCKETS = 8;

export interface ToolRequest {
  method: 'GET' | 'POST';
  url: URL;
  headers: Record<string, string>;
  body?: string;
}

/** Sends one attempt of a request, using the connection's proxy and CA. It follows redirects only within the origin. */
export class Transport {
  private readonly dispatcher: Dispatcher;

  constructor(
    private readonly connection: Pick<ToolConnection, 'proxy' | 'caCert'>,
    private readonly timeoutMs: number,
    private readonly cancellation: AbortSignal,
  ) {
    const tls = connection.caCert ? { ca: [...rootCertificates, connection.caCert] } : {};
    this.dispatcher = connection.proxy
      ? new ProxyAgent({
          uri: connection.proxy,
          requestTls: tls,
          proxyTls: tls,
          proxyTunnel: false,
          connections: MAX_SOCKETS,
        })
      : new Agent({ connect: tls, connections: MAX_SOCKETS });
  }

  async send(request: ToolRequest): Promise<ToolResponse> {
    // Checked here, because the error from fetch would quote the secret.
    if (Object.values(request.headers).some((value) => /[^\x20-\x7e]/.test(value))) {
      throw new ToolError('credentials', 'The credentials contain a line break or a character that is not ASCII');
    }
    const attempt = new AbortController();
    const cancel = (): void => attempt.abort();
    const timer = setTimeout(
      () => attempt.abort(new Error(`timed out after ${this.timeoutMs / 1000} s`)),
      this.timeoutMs,
    );
    this.cancellation.addEventListener('abort', cancel);
    try {
      this.cancellation.throwIfAborted();
      return await this.follow(request, attempt.signal, MAX_REDIRECTS);
    } catch (error) {
      this.cancellation.throwIfAborted();
      throw error instanceof ToolError
        ? error
        : networkError(error, request.url.origin, Boolean(this.connection.proxy));
    } finally {
      clearTimeout(timer);
      this.cancellation.removeEventListener('abort', cancel);
    }
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }

  private async follow(
    { url, ...request }: ToolRequest,
    signal: AbortSignal,
    redirectsLeft: number,
  ): Promise<ToolResponse> {
    const response = await fetch(url, { ...request, signal, dispatcher: this.dispatcher, redirect: 'manual' });
    const { status } = response;
    const headers = Object.fromEntries(response.headers);
    const received = await textOf(response);
    // An error response may echo the credentials, and its body ends up in our errors and warnings.
    const secrets = response.ok ? [] : [...secretsOfHeaders(request.headers), ...secretsOfProxy(this.connection.proxy)];
    const text = withoutSecrets(received, secrets);
    const target = status >= 300 && status < 400 && headers.location ? URL.parse(headers.location, url.href) : null;
    if (!target) return { status, headers, body: parseBody(text) };
    if (target.origin !== url.origin) {
      const advice = 'Credentials are not sent to another address. If that address is correct, use it as the endpoint';
      throw new ToolError('address', `${url.origin} redirects to ${target.origin}. ${advice}.`);
    }
    if (redirectsLeft === 0) throw new ToolError('address', `${url.origin} redirects more than ${MAX_REDIRECTS} times`);
    return this.follow({ ...request, url: target }, signal, redirectsLeft - 1);
  }
}

async function textOf({ body, url }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    bytes += chunk.length;
    if (bytes > MAX_RESPONSE_MB * 2 ** 20) {
      throw new ToolError(
        'answer',
        `${new URL(url).pathname} answered with more than the limit of ${MAX_RESPONSE_MB} MB`,
      );
    }
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}
