import {
  messageOf,
  namingApi,
  onlyReceives,
  sourcePlugin,
  type DomainScope,
  type Finding,
  type JsonObject,
  type Manifest,
} from '@leadline/contracts';
import { pluginOfLakeId, type Lake } from '@leadline/lake';
import type { Bus } from '@leadline/messaging';
import { z } from 'zod';

/** What the checks of one project work with. */
export interface CheckContext {
  lake: Lake;
  projectId: number;
  scopes: DomainScope[];
  sourcesOf: (scopeIds: string[]) => Promise<SourceOfScopes[]>;
}

/** By the names of their checks. A check with nothing to look at has none. */
export type Findings = Record<string, Finding | undefined>;

/** Scopes of one source plugin that share their rules. */
export interface SourceOfScopes {
  title: string;
  scopeIds: string[];
  /** A webhook: it receives its records, and has no rules. */
  receives: boolean;
  /** A webhook's, which is its one scope. */
  connectionName?: string;
  /** Every rule that the source offers; null where it is not set. */
  rules: JsonObject;
  /** The names of those that say which issues are incidents. */
  incidentRules: string[];
  /** Why its rules could not be read. */
  error?: string;
}

const formFields = z.record(z.string(), z.object({ selects: z.string().optional() })).catch({});

function incidentRulesOf({ source }: Manifest): string[] {
  const fields = Object.entries(formFields.parse(source?.forms.scopeConfig?.properties));
  return fields.filter(([, { selects }]) => selects === 'incidents').map(([name]) => name);
}

/** A webhook's scope is its connection, and has an id such as `webhook:1`. */
export function connectionOf(scopeId: string): { pluginName: string; connectionId: number } {
  return { pluginName: pluginOfLakeId(scopeId), connectionId: Number(scopeId.split(':')[1]) };
}

/** The id stands in where the plugin does not answer. */
function nameOf(bus: Bus, scopeId: string): Promise<string> {
  const { pluginName, connectionId } = connectionOf(scopeId);
  return bus.call({ name: pluginName, api: namingApi }, 'nameScopes', { connectionId, scopeIds: [] }).then(
    ({ name }) => name,
    () => scopeId,
  );
}

/** Asks the plugins that own these scopes for their rules. If one does not answer, its rules are left unknown. */
export async function askSources(bus: Bus, plugins: Manifest[], scopeIds: string[]): Promise<SourceOfScopes[]> {
  const ask = async (manifest: Manifest): Promise<SourceOfScopes[]> => {
    const { plugin, title } = manifest;
    const own = scopeIds.filter((id) => pluginOfLakeId(id) === plugin);
    if (own.length === 0) return [];
    const whole = {
      title,
      scopeIds: own,
      receives: onlyReceives(manifest),
      rules: {},
      incidentRules: incidentRulesOf(manifest),
    };
    if (whole.receives) {
      return Promise.all(own.map(async (id) => ({ ...whole, scopeIds: [id], connectionName: await nameOf(bus, id) })));
    }
    return bus.call(sourcePlugin(plugin), 'describeRules', { rowIds: own }).then(
      (groups) => groups.map(({ rowIds, rules }) => ({ ...whole, scopeIds: rowIds, rules })),
      (error: unknown) => [{ ...whole, error: messageOf(error) }],
    );
  };
  return (await Promise.all(plugins.map(ask))).flat();
}

export function idsOf(sources: SourceOfScopes[]): string[] {
  return sources.flatMap(({ scopeIds }) => scopeIds);
}
