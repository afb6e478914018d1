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
import { Controller, Inject } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { z } from 'zod';
import { Connections } from '../../source/connections/connections';
import { withoutBlanks } from '../../source/forms';
import { Scopes } from '../../source/scopes/scopes';
import type { ToolDefinition } from '../define-tool';
import type { ToolConnection } from '../fields';
import { REMOTE_TOOL } from '../remote/remote.controller';
import { StoredRows } from './stored-rows';
import { unusableRuleWarnings, type Tally } from './tallies';

/** Converts the stored records with unsaved rules, as a sync would, and counts the rows instead of saving them. */
@Controller()
export class PreviewController {
  constructor(
    @Inject(REMOTE_TOOL) private readonly tool: ToolDefinition<ToolConnection, JsonObject, JsonObject>,
    private readonly connections: Connections,
    private readonly scopes: Scopes,
    private readonly rows: StoredRows,
  ) {}

  @MessagePattern('previewRules')
  async previewRules({ connectionId, body }: Input<PreviewApi['previewRules']>): Promise<RulePreview> {
    const { tool } = this;
    await this.connections.get(connectionId);
    const rules = tool.rules.parse(body);
    const scopeIds = body.scopeIds ?? (await this.scopes.ids(connectionId));
    const scopes = Array.from((await this.rows.scopes(connectionId, scopeIds)).values(), (scope) => ({
      ...scope,
      rules,
    }));
    const hasIncidentPattern = 'issueTypeIncident' in tool.rules.shape;
    const request = { rules, hasIncidentPattern, limit: body.limit, nonProductionJobIds: new Set<string>() };
    const tallies = new Map<unknown, Tally<unknown>>();
    const caveats = new Set<string | undefined>();
    for (const collection of tool.collections) {
      const { into, caveat } = collection;
      // Collections with the same kind of target share a list.
      const tally = tallies.get(into.tally) ?? into.tally?.(request);
      if (!tally) continue;
      tallies.set(into.tally, tally);
      for await (const { item, row, scope } of this.rows.of(connectionId, scopes, collection)) {
        caveats.add(caveat?.(item, scope));
        if (row !== undefined) tally.add(row);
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
        { readOnly: true },
      ),
      input: z.object({ connectionId: id, body: withoutBlanks(body).prefault({}) }),
      output: rulePreview,
      timeoutMs: 60_000,
    },
  } satisfies Api;
}

export type PreviewApi = ReturnType<typeof previewApiOf>;
