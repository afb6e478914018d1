import { randomUUID } from 'node:crypto';
import { accessService, messageOf, type AuditEntry, type Identity, type Route } from '@leadline/contracts';
import { Bus, correlationId, Events, log } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import type { Request } from 'express';

const MAX_FIELDS = 50;

/** A webhook's deliveries are data, and its own log lists them. Deleting one is a change. */
export function isAudited({ method, access, readOnly }: Route): boolean {
  return method !== 'GET' && !readOnly && (access !== 'key' || method === 'DELETE');
}

function entriesOf(value: unknown): [string, unknown][] {
  const isRecord = typeof value === 'object' && value !== null && !Array.isArray(value);
  // A key that is no field's name could be anything.
  return isRecord ? Object.entries(value).filter(([key]) => /^[a-z][a-zA-Z]{0,39}$/.test(key)) : [];
}

/** Two levels deep, as in `blueprint.cronConfig`. Values are left out, since any of them may be or hold a secret. */
function fieldsOf(body: unknown): string[] {
  const fields = entriesOf(body).flatMap(([key, value]) => {
    const inner = entriesOf(value).map(([name]) => `${key}.${name}`);
    return inner.length > 0 ? inner : key;
  });
  return fields.slice(0, MAX_FIELDS);
}

function targetOf(answer: unknown): string | null {
  const { name, projectName } = Object(answer) as Record<string, unknown>;
  return [name, projectName].find((value) => typeof value === 'string') ?? null;
}

@Injectable()
export class AuditTrail {
  constructor(
    private readonly bus: Bus,
    private readonly events: Events,
  ) {}

  /** Call it once the change has been made, which is why it never throws. */
  async record(
    { name, role }: Pick<Identity, 'name' | 'role'>,
    { method, path }: Request,
    { action, body, answer }: { action: string; body?: unknown; answer?: unknown },
  ): Promise<void> {
    const entry: AuditEntry = {
      ...{ id: randomUUID(), at: new Date().toISOString(), actor: name, role },
      ...{ action, method, path, target: targetOf(answer), fields: fieldsOf(body) },
    };
    await this.bus
      .call(accessService, 'record', entry)
      .catch(() => this.events.publish(entry.id, { type: 'ChangeAudited', data: entry }, correlationId()))
      .catch((error: unknown) => log.error({ entry, problem: messageOf(error) }, 'Could not write to the audit log'));
  }
}
