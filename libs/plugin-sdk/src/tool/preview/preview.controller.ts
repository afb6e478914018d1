import {
  echoed,
  http,
  id,
  previewOptions,
  rulePreview,
  type Api,
  type Input,
  type JsonObject,
  type RulePreview,
} from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Controller, Inject } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { z } from 'zod';
import { Connections } from '../../source/connections/connections';
import { ScopeResolver } from '../../source/conversions/scope-resolver';
import { withoutBlanks } from '../../source/forms';
import { Scopes } from '../../source/scopes/scopes';
import type { ScopeOf } from '../collections/collection';
import { convertingOf, type Converting, type Target } from '../collections/targets';
import type { ToolDefinition } from '../define-tool';
import { toolConnection, type ToolConnection } from '../fields';
import { REMOTE_TOOL } from '../remote/remote.controller';
import { storedItems } from './stored-items';
import { unusableRuleWarnings, type Tally } from './tallies';

interface AnyTool {
  connection: ToolConnection;
  scope: unknown;
  rules: JsonObject;
}

/** Converts the stored records with unsaved rules, as a sync would, and counts the rows instead of saving them. */
@Controller()
export class PreviewController {
  constructor(
    @Inject(REMOTE_TOOL) private readonly tool: ToolDefinition<ToolConnection, unknown, JsonObject>,
    private readonly database: Database,
    private readonly connections: Connections,
    private readonly scopes: Scopes,
    private readonly resolver: ScopeResolver,
  ) {}

  @MessagePattern('previewRules')
  async previewRules({ connectionId, body }: Input<PreviewApi['previewRules']>): Promise<RulePreview> {
    const { tool } = this;
    const { endpoint } = toolConnection.parse((await this.connections.get(connectionId)).settings);
    const rules = tool.rules.parse(body);
    const scopeIds = body.scopeIds ?? (await this.scopes.ids(connectionId));
    const scopes = await this.scopesWithRules(rules, connectionId, scopeIds);
    const hasIncidentPattern = 'issueTypeIncident' in tool.rules.shape;
    const request = { rules, hasIncidentPattern, limit: body.limit, nonProductionJobIds: new Set<string>() };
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
    const empty = {
      jobs: null,
      environments: null,
      issues: null,
      pipelines: null,
      branches: null,
      parameters: null,
      caveats: [],
    };
    const lists = [...tallies.values()].reduce<RulePreview>((all, tally) => ({ ...all, ...tally.result() }), empty);
    const recordCaveats = [...caveats].filter((text) => text !== undefined);
    // If the stored records are known to be incomplete, a rule that matches nothing is not necessarily wrong.
    return { ...lists, caveats: recordCaveats.length > 0 ? recordCaveats : unusableRuleWarnings(lists, rules) };
  }

  private async scopesWithRules(
    rules: JsonObject,
    connectionId: number,
    scopeIds: string[],
  ): Promise<Map<string, ScopeOf<AnyTool>>> {
    const resolve = await this.resolver.load(connectionId, scopeIds);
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

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table below is the type
export function previewApiOf(plugin: string, rules: z.ZodObject) {
  // A form may send a whole scope config, so its other fields are accepted and ignored.
  const ignored = { id: echoed, connectionId: echoed, name: echoed, entities: echoed };
  const body = z.strictObject({ ...ignored, ...rules.shape, ...previewOptions.shape });
  return {
    previewRules: {
      route: http(
        'POST',
        `/plugins/${plugin}/connections/:connectionId/scope-configs/preview`,
        'Show what unsaved rules would match among the records collected',
      ),
      input: z.object({ connectionId: id, body: withoutBlanks(body).prefault({}) }),
      output: rulePreview,
      timeoutMs: 60_000,
    },
  } satisfies Api;
}

export type PreviewApi = ReturnType<typeof previewApiOf>;
