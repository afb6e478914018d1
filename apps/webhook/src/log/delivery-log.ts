import type { DeliveryOutcome, LoggedDelivery } from '@leadline/contracts';
import { Database, storableJson } from '@leadline/database';
import { Background, pause } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import type { Address } from '../api';
import { withoutKeys } from '../connections/keys';

/**
 * How many of a connection's latest deliveries are kept. Each outcome has its own limit, so a burst of good deliveries
 * hides no refusal, and a stranger, who can only send wrong keys, displaces nothing else.
 */
const KEPT: Record<DeliveryOutcome, number> = { accepted: 50, warned: 50, refused: 50, wrongKey: 1 };

const MAX_MESSAGES = 20;
const MAX_TEXT_LENGTH = 500;

/** Messages and ids quote the body, into which a sender may have put a key by mistake. */
function safeText(text: string): string {
  const safe = withoutKeys(text);
  return safe.length > MAX_TEXT_LENGTH ? `${safe.slice(0, MAX_TEXT_LENGTH)}…` : safe;
}

/** An entry as it is stored: small, and without keys. */
function storedFormOf({ recordId, messages, ...entry }: LoggedDelivery): LoggedDelivery {
  const shown = messages.slice(0, MAX_MESSAGES).map(safeText);
  return {
    ...entry,
    recordId: recordId && safeText(recordId),
    messages: messages.length > MAX_MESSAGES ? [...shown, `And ${messages.length - MAX_MESSAGES} more`] : shown,
  };
}

const FLUSH_MS = 1000;

/** Entries of a connection that does not exist, or no longer, are dropped. */
const ADD = `
  insert into delivery_log (connection_id, received_at, outcome, action, record_id, messages)
  select connections.id, "receivedAt", outcome, action, "recordId", messages
  from json_to_recordset($1) as entry ("connectionId" int, "connectionName" text, "receivedAt" timestamptz,
    outcome text, action text, "recordId" text, messages jsonb)
  join connections on connections.id = "connectionId" or (name = "connectionName" and created_at <= "receivedAt")
  for key share of connections
  returning connection_id as id`;

const TRIM = `
  delete from delivery_log where id in (
    select id from (
      select id, outcome, row_number() over (partition by connection_id, outcome order by received_at desc, id desc) as place
      from delivery_log where connection_id = any($1)
    ) ranked where place > ($2::jsonb ->> outcome)::int)`;

const LIST = `
  select received_at as "receivedAt", outcome, action, record_id as "recordId", messages
  from delivery_log where connection_id = $1 order by received_at desc, id desc`;

/**
 * The latest deliveries of each connection. They are gathered in memory and written once a second, so that a delivery
 * costs no further statement. A crash loses that second's entries, and none of its records.
 */
@Injectable()
export class DeliveryLog {
  private readonly waiting = new Map<string, { address: Address; entries: LoggedDelivery[] }>();
  private writing = Promise.resolve();

  constructor(
    private readonly database: Database,
    background: Background,
  ) {
    // The pause is within the round, so that a service that stops writes what is left.
    background.repeat('write the delivery log', 0, (stopping) => pause(FLUSH_MS, stopping).then(() => this.flush()));
  }

  add({ connectionId, connectionName }: Address, entry: Omit<LoggedDelivery, 'receivedAt'>): void {
    const key = `${entry.outcome} ${connectionId} ${connectionName}`;
    const group = this.waiting.get(key) ?? { address: { connectionId, connectionName }, entries: [] };
    this.waiting.set(key, group);
    group.entries.push(storedFormOf({ ...entry, receivedAt: new Date().toISOString() }));
    if (group.entries.length > KEPT[entry.outcome]) group.entries.shift();
  }

  /** Newest first. */
  async list(connectionId: number): Promise<LoggedDelivery[]> {
    await this.flush();
    type Row = Omit<LoggedDelivery, 'receivedAt'> & { receivedAt: Date };
    const rows = await this.database.query<Row>(LIST, [connectionId]);
    return rows.map((row) => ({ ...row, receivedAt: new Date(row.receivedAt).toISOString() }));
  }

  /** One at a time, so that a list waits for a write that is under way. */
  private flush(): Promise<void> {
    this.writing = this.writing.catch(() => undefined).then(() => this.write());
    return this.writing;
  }

  private async write(): Promise<void> {
    const rows = [...this.waiting.values()].flatMap(({ address, entries }) =>
      entries.map((entry) => ({ ...address, ...entry })),
    );
    this.waiting.clear();
    if (rows.length === 0) return;
    await this.database.transaction(async (transaction) => {
      // Replicas take turns, or neither would count the other's entries.
      await transaction.lock('webhook delivery log', 0);
      const added = await transaction.query<{ id: number }>(ADD, [storableJson(rows)]);
      await transaction.query(TRIM, [added.map(({ id }) => id), JSON.stringify(KEPT)]);
    });
  }
}
