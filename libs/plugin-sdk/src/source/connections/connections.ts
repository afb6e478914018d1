import { invalid, jsonObject, parse, Settings, type JsonObject } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { log } from '@leadline/messaging';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Connection } from '../entities';
import { FORMS, patched, type Forms } from '../forms';
import { SOURCE_MODEL, type SourceModel } from '../model';
import { Cipher } from './cipher';
import { ConnectionStore } from './connection-store';
import { changedDestination, secretFields, splitSecrets } from './secrets';

type Draft = JsonObject & { name: string };

/** Connections with settings, and with secrets that are stored encrypted. */
@Injectable()
export class Connections extends ConnectionStore<Connection> implements OnModuleInit {
  private readonly cipher: Cipher;

  constructor(
    @Inject(SOURCE_MODEL) private readonly model: SourceModel,
    @Inject(FORMS) private readonly forms: Forms,
    private readonly settings: Settings,
    database: Database,
  ) {
    super(model.name, Connection, database);
    this.cipher = new Cipher(settings.require('LEADLINE_ENCRYPTION_KEY'), model.name);
  }

  /** Moves the secrets from `LEADLINE_PREVIOUS_ENCRYPTION_KEY` to the present key. */
  async onModuleInit(): Promise<void> {
    const previousKey = this.settings.get('LEADLINE_PREVIOUS_ENCRYPTION_KEY');
    const previous = previousKey === undefined ? undefined : new Cipher(previousKey, this.model.name);
    for (const { id, secrets } of await this.list()) {
      if (!secrets || this.cipher.tryOpen(secrets) !== undefined) continue;
      const plaintext = previous?.tryOpen(secrets);
      if (plaintext === undefined) {
        log.error({ connectionId: id }, "A connection's secrets were saved under another LEADLINE_ENCRYPTION_KEY");
        continue;
      }
      // Unless another replica, or a user, has written them since.
      await this.database.em.nativeUpdate(Connection, { id, secrets }, { secrets: this.cipher.seal(plaintext) });
    }
  }

  /** All its fields, secrets included. */
  async reveal(id: number): Promise<JsonObject> {
    const row = await this.get(id);
    return { ...row.settings, ...this.secretsOf(row) };
  }

  create(draft: Draft): Promise<Connection> {
    return this.add(this.columnsOf(draft));
  }

  update(id: number, changes: JsonObject): Promise<Connection> {
    return this.change(id, (current) => this.columnsOf(this.merge(current, changes)));
  }

  /** A connection as `changes` would leave it. Stored secrets never move to another destination. */
  merge(row: Connection, changes: JsonObject): Draft {
    const hidden = secretFields(this.model.connection);
    // A client sends back what it was shown: a proxy without its credentials, and a blank for each secret.
    const isEcho = (field: string, value: unknown): boolean =>
      value === (hidden.includes(field) ? '' : row.settings[field]);
    const edits = Object.fromEntries(Object.entries(changes).filter(([field, value]) => !isEcho(field, value)));
    const stored = this.storedSecrets(
      row,
      hidden.some((field) => edits[field]),
    );
    const current = { name: row.name, ...row.settings, ...stored };
    const next = patched(current, edits);
    const moved = changedDestination(current, next);
    const kept = hidden.find((field) => field in stored && !(field in edits));
    if (moved && kept) throw invalid(kept, `must be entered again when ${moved} changes`);
    return parse(this.forms.connection, next);
  }

  /** Secrets under a lost key can still be replaced. */
  private storedSecrets(row: Connection, beingReplaced: boolean): JsonObject {
    try {
      return this.secretsOf(row);
    } catch (error) {
      if (beingReplaced) return {};
      throw error;
    }
  }

  private secretsOf({ secrets }: Connection): JsonObject {
    return secrets ? jsonObject.parse(JSON.parse(this.cipher.open(secrets))) : {};
  }

  private columnsOf({ name, ...fields }: Draft): Pick<Connection, 'name' | 'settings' | 'secrets'> {
    const { settings, secrets } = splitSecrets(this.model.connection, fields);
    return {
      name,
      settings,
      secrets: Object.keys(secrets).length > 0 ? this.cipher.seal(JSON.stringify(secrets)) : null,
    };
  }
}
