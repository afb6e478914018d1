import type { JsonObject } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Inject, Injectable } from '@nestjs/common';
import { Connections } from '../../source/connections/connections';
import { hidingSecrets } from '../../source/connections/secrets';
import { storesOf } from '../collections/raw-record-store';
import type { ToolDefinition } from '../define-tool';
import type { ToolConnection } from '../fields';
import { withQuickClient } from '../http/open-client';
import type { AnyScope } from '../preview/stored-rows';
import type { RemoteContext } from '../remote/remote';
import { REMOTE_TOOL } from '../remote/remote.controller';
import { emptyObservations, type Observations } from './observations';

const KEPT_MS = 10 * 60_000;
const FAILURE_KEPT_MS = 30_000;

/**
 * Asks a tool for what suggestions need and no rule has had collected. The answers are kept in memory for a while, so that
 * opening a page costs the tool nothing, and are never stored: a build's parameters may hold anything.
 */
@Injectable()
export class Sampler {
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(
    @Inject(REMOTE_TOOL) private readonly tool: ToolDefinition<ToolConnection, JsonObject, JsonObject>,
    private readonly connections: Connections,
    private readonly database: Database,
  ) {}

  /** A sample is taken again once a sync has collected a run after `lastRunAt`. */
  sample(scope: AnyScope, lastRunAt: number): Promise<Observations> {
    return this.ask(scope.connectionId, ['sample', scope.scopeId, lastRunAt], async (context) => {
      const storedBy = storesOf(this.database, scope);
      let all = emptyObservations();
      for (const collection of this.tool.collections) {
        const reading = { ...context, scope, storedBy, stored: storedBy(collection), warn: () => undefined };
        all = { ...all, ...(await collection.sample?.(reading)) };
      }
      return all;
    });
  }

  /** The fields of the scopes that the tool finds. */
  search(connectionId: number, search: string): Promise<JsonObject[]> {
    return this.ask(connectionId, ['search', search], async (context) => {
      const { children } = await this.tool.remote.search(context, { search });
      return children.flatMap((child) => (child.type === 'scope' ? [child.data] : []));
    });
  }

  private ask<Answer>(
    connectionId: number,
    question: unknown[],
    work: (context: RemoteContext<ToolConnection>) => Promise<Answer>,
  ): Promise<Answer> {
    const key = JSON.stringify([connectionId, ...question]);
    const known = this.answers.get(key);
    if (known) return known as Promise<Answer>;
    const answer = this.connections.reveal(connectionId).then((fields) => {
      const connection = this.tool.connection.parse(fields);
      return withQuickClient(this.tool.api, connection, ({ api }) => work({ api, connection })).catch(
        hidingSecrets(this.tool.connection, fields),
      );
    });
    const forgetIn = (ms: number) => (): void => void setTimeout(() => this.answers.delete(key), ms).unref();
    this.answers.set(key, answer);
    answer.then(forgetIn(KEPT_MS), forgetIn(FAILURE_KEPT_MS));
    return answer;
  }
}
