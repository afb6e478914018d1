import { distinct, type Control, type Finding } from '@leadline/contracts';
import { parseLakeId, type NameCount } from '@leadline/lake';
import { connectionOf, idsOf, type SourceOfScopes } from './context';

const ITEMS_SHOWN = 5;

export const SYNC = 'Sync the project.';

export function total(names: NameCount[]): number {
  return names.reduce((sum, { count }) => sum + count, 0);
}

export function quoted(text: string): string {
  return `\`${text}\``;
}

/** The first few, and how many more there are. */
export function shortList(items: string[]): string {
  const more = items.length - ITEMS_SHOWN;
  return items.slice(0, ITEMS_SHOWN).join(', ') + (more > 0 ? ` and ${more.toLocaleString('en')} more` : '');
}

export function withCounts(names: NameCount[]): string {
  return shortList(names.map(({ name, count }) => `${name} (${count.toLocaleString('en')})`));
}

export function offering(sources: SourceOfScopes[], rule: string): SourceOfScopes[] {
  return sources.filter(({ rules }) => rule in rules);
}

/** The different values that a rule of text has among these scopes. */
export function valuesOf(sources: SourceOfScopes[], rule: string): string[] {
  return distinct(sources.map(({ rules }) => rules[rule])).filter(
    (value): value is string => typeof value === 'string' && value !== '',
  );
}

export function ruleWith(rule: string, values: string[]): string {
  return `${rule} ${shortList(values.map(quoted))}`;
}

/** One for each set of rules that offers the rule. */
export function ruleControls(sources: SourceOfScopes[], rule: string): Control[] {
  return offering(sources, rule)
    .flatMap(({ scopeIds: [first = ''] }) => parseLakeId(first) ?? [])
    .slice(0, ITEMS_SHOWN)
    .map(({ plugin, connectionId, key }) => ({ kind: 'rule', pluginName: plugin, connectionId, scopeId: key, rule }));
}

export function webhookControls(scopeIds: string[]): Control[] {
  return scopeIds.slice(0, ITEMS_SHOWN).map((id) => ({ kind: 'connection', ...connectionOf(id) }));
}

export function webhookNames(webhooks: SourceOfScopes[]): string {
  return shortList(webhooks.map(({ connectionName }) => `“${connectionName}”`));
}

/** A sentence for each source whose rules are unknown, to follow a finding. */
export function unknownRules(sources: SourceOfScopes[]): string {
  return sources
    .flatMap(({ title, error }) => (error ? ` The rules of the ${title} scopes are unknown: ${error}.` : []))
    .join('');
}

/** Several causes of one problem, as one finding. */
export function combined(findings: Finding[]): Finding {
  return {
    found: distinct(findings.map(({ found }) => found)).join(' '),
    fix: distinct(findings.flatMap(({ fix }) => fix ?? [])).join(' '),
    controls: distinct(findings.flatMap(({ controls = [] }) => controls)),
  };
}

export function nothingReceived(webhooks: SourceOfScopes[], record?: string): Finding {
  return {
    found: `The connection ${webhookNames(webhooks)} has received ${record ? `no ${record}` : 'nothing'}.`,
    fix: `Have your tool post each ${record ?? 'record'} to the connection, with the connection's own key.`,
    controls: webhookControls(idsOf(webhooks)),
  };
}
