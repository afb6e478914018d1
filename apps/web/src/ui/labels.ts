import type { JsonObject, PluginFacts } from '@leadline/contracts';

/** What no plugin's form describes. */
const OWN_LABELS: Record<string, string> = {
  CODE: 'Commits',
  CODEREVIEW: 'Pull requests',
  TICKET: 'Issues',
  CICD: 'Builds and deployments',
  entities: 'Include only',
  timeAfter: 'Collect history from',
  filter: 'Filter',
  'filter.paths': 'Paths',
  'filter.deployments': 'Deployments',
  'filter.manifests': 'Holds deployment manifests',
};

/** Fields of a webhook's body, which its page shows, and hints for the command line. */
const PHRASES: [string, string][] = [
  ['`deploymentCommits`', 'its commits'],
  ['with `environment` PRODUCTION', 'to production'],
  ['incidents with `type` INCIDENT', 'them as incidents'],
  [' in the scope config, or --tags for analyze', ''],
  ['scope config', 'rules'],
];

function titlesOf(form: JsonObject | undefined): [string, string][] {
  const fields = Object.entries((form?.properties ?? {}) as Record<string, { title?: string }>);
  return fields.flatMap(([key, { title }]): [string, string][] => (title ? [[key, title]] : []));
}

/** By field name. */
export function labelsOf(plugins: Pick<PluginFacts, 'source' | 'metric'>[]): Map<string, string> {
  const forms = plugins.flatMap(({ source, metric }) => [source?.forms.scopeConfig, metric?.settings]);
  return new Map([...forms.flatMap(titlesOf), ...Object.entries(OWN_LABELS)]);
}

/** A field's name stands alone between backticks, or in camel case in the text. Other quoted text is the user's, and stays. */
export function inUiWords(text: string, labels: Map<string, string>): string {
  const reworded = PHRASES.reduce((result, [phrase, words]) => result.replaceAll(phrase, words), text);
  return reworded.replace(/`([^`]*)`|\b[a-z]+(?:[A-Z][a-z]+)+\b/g, (match, quoted: string | undefined) => {
    const label = labels.get(quoted ?? match);
    return label ? `“${label}”` : match;
  });
}
