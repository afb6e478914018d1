import { pipeline } from 'node:stream/promises';
import {
  attachment,
  messageOf,
  refusalApi,
  takesCaller,
  type Attachment,
  type JsonObject,
  type PublishedRoute,
} from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { All, Controller, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { AuditTrail, isAudited } from '../audit/audit-trail';
import { Access, Admitted, type Admission } from '../auth/access.guard';
import { readBody } from '../http/body';

type Ask = (extra?: { part: string }) => Promise<unknown>;

/** Turns an HTTP request into a request to the service that published its route. That service validates it. */
@Controller()
export class ForwardingController {
  constructor(
    private readonly bus: Bus,
    private readonly audit: AuditTrail,
  ) {}

  @All('api/*path')
  @Access('published')
  async forward(
    @Admitted() { route, parameters, key, caller }: Admission,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    // A key was checked against the path, so no query may name another target.
    const query = route.access === 'key' ? {} : queryOf(request, route);
    const keyed = key && 'callerKey' in Object(route.input.properties) ? { callerKey: key } : {};
    const body = await readBody(request, response).catch(async (error: unknown) => {
      if (route.access === 'key') await this.noteRefusal({ route, parameters }, keyed, error);
      throw error;
    });
    const input = { ...query, ...parameters, ...keyed, ...(takesCaller(route) && { caller }), body };
    const ask: Ask = (extra) => this.bus.forward(route.service, route.handler, { ...input, ...extra }, route.timeoutMs);
    const output = await ask();
    if (caller && isAudited(route)) {
      await this.audit.record(caller, request, { action: route.summary, body, answer: output });
    }
    const file = 'attachment' in Object(output) && attachment.safeParse(output).data;
    if (file) await download(file, ask, response);
    else response.status(route.status).json(output);
  }

  /** For the service's log of deliveries. It need not have one, and the caller gets the same answer if it is down. */
  private async noteRefusal(
    { route, parameters }: Admission,
    caller: { callerKey?: string },
    error: unknown,
  ): Promise<void> {
    const refusal = { handler: route.handler, parameters, ...caller, message: messageOf(error) };
    await this.bus.call({ name: route.service, api: refusalApi }, 'noteRefusal', refusal).catch(() => null);
  }
}

/** As in a form, a parameter without a value is not given, unless its schema gives that a meaning. */
function queryOf(request: Request, { input }: PublishedRoute): JsonObject {
  const schemas = (input.properties ?? {}) as Partial<Record<string, { allowEmptyValue?: boolean }>>;
  return Object.fromEntries(
    Object.entries(request.query).filter(([name, value]) => value !== '' || schemas[name]?.allowEmptyValue),
  );
}

async function download({ attachment: first }: Attachment, ask: Ask, response: Response): Promise<void> {
  response.attachment(first.filename).type(first.mediaType);
  await pipeline(async function* () {
    let part = first;
    yield part.content;
    while (part.nextPart) {
      part = attachment.parse(await ask({ part: part.nextPart })).attachment;
      yield part.content;
    }
  }, response);
}
