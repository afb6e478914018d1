import type { Input, JsonObject, RulePreview } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Handler } from '@leadline/messaging';
import { Controller, Inject } from '@nestjs/common';
import { Connections } from '../../source/connections/connections';
import { Scopes } from '../../source/scopes/scopes';
import type { ScopeOf } from '../collections/collection';
import { convertingOf, type Converting, type Target } from '../collections/targets';
import { toolConnection, type ToolConnection } from '../fields';
import { REMOTE_TOOL } from '../remote/remote.controller';
import type { ToolDefinition } from '../tool';
import type { PreviewApi } from './api';
import { storedItems } from './stored-items';
import { rulesWithoutNames, type Tally } from './tallies';

interface AnyTool {
  connection: ToolConnection;
  scope: unknown;
  rules: JsonObject;
}

/** Runs a sync's own conversion on the stored records, under other rules, and counts in place of saving. */
@Controller()
export class PreviewController {
  constructor(
    @Inject(REMOTE_TOOL) private readonly tool: ToolDefinition<ToolConnection, unknown, JsonObject>,
    private readonly database: Database,
    private readonly connections: Connections,
    private readonly scopes: Scopes,
  ) {}

  @Handler()
  async previewRules({ connectionId, body }: Input<PreviewApi['previewRules']>): Promise<RulePreview> {
    const { tool } = this;
    const { endpoint } = toolConnection.parse((await this.connections.get(connectionId)).settings);
    const rules = tool.rules.parse(body);
    const scopeIds = body.scopeIds ?? (await this.scopes.ids(connectionId));
    const scopes = await this.under(rules, connectionId, scopeIds);
    const hasIncidentPattern = 'issueTypeIncident' in tool.rules.shape;
    const request = { rules, hasIncidentPattern, limit: body.limit, linkedElsewhere: new Set<string>() };
    const tallies = new Map<unknown, Tally<unknown>>();
    const caveats = new Set<string | undefined>();
    for (const { name, into, caveat } of tool.collections) {
      // Collections with the same kind of target share a list.
      const tally = tallies.get(into.tally) ?? into.tally?.(request);
      if (!tally) continue;
      tallies.set(into.tally, tally);
      for await (const page of storedItems(this.database, { connectionId, scopeIds, name })) {
        for (const { scopeId, key, item } of page) {
          const scope = scopes.get(scopeId);
          if (!scope) continue;
          caveats.add(caveat?.(item, scope));
          const converting = convertingOf<AnyTool>({ plugin: tool.name, endpoint, scope }, into, key);
          for (const row of converted(into, item, converting)) tally.add(row);
        }
      }
    }
    const blank = {
      jobs: null,
      environments: null,
      issues: null,
      pipelines: null,
      branches: null,
      parameters: null,
      caveats: [],
    };
    const lists = [...tallies.values()].reduce<RulePreview>((all, tally) => ({ ...all, ...tally.result() }), blank);
    const ofRecords = [...caveats].filter((text) => text !== undefined);
    // Where the stored records are known to lack something, a name that none of them has proves nothing.
    return { ...lists, caveats: ofRecords.length > 0 ? ofRecords : rulesWithoutNames(lists, rules) };
  }

  private async under(
    rules: JsonObject,
    connectionId: number,
    scopeIds: string[],
  ): Promise<Map<string, ScopeOf<AnyTool>>> {
    const resolve = await this.scopes.resolver(connectionId, scopeIds);
    return new Map(
      scopeIds
        .map(resolve)
        .map((scope) => [scope.scopeId, { ...scope, fields: this.tool.scope.parse(scope.fields), rules }]),
    );
  }
}

/** A record that cannot be converted is left out, as a sync leaves it out. */
function converted(into: Target<AnyTool, unknown>, item: unknown, converting: Converting<AnyTool>): unknown[] {
  try {
    return [into.convert(item, converting)].filter((row) => row !== undefined);
  } catch {
    return [];
  }
}
