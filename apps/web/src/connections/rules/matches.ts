import { counted, type JsonObject, type RulePreview } from '@leadline/contracts';

export interface MatchList {
  title: string;
  summary: string;
  /** `label` is null for a name that no rule matches. `affectsMetrics` is false for a match outside production. */
  rows: { name: string; count: number; label: string | null; affectsMetrics: boolean }[];
  /** How many further names match nothing. */
  unlisted: number;
}

type Named = { name: string; count: number };

function listOf<Item extends Named>(
  title: string,
  summary: string,
  { items, totals }: { items: Item[]; totals: { names: number } },
  describe: (item: Item) => { name?: string; label: string | null; affectsMetrics: boolean },
): MatchList {
  const rows = items
    .map((item) => ({ name: item.name, count: item.count, ...describe(item) }))
    .sort(
      (one, other) =>
        Number(other.affectsMetrics) - Number(one.affectsMetrics) || Number(!one.label) - Number(!other.label),
    );
  return { title, summary, rows, unlisted: totals.names - items.length };
}

function share(part: number, { count }: { count: number }): string {
  return `${part.toLocaleString('en')} of ${count.toLocaleString('en')}`;
}

function runListOf(title: string, list: RulePreview['branches'], label: string): MatchList | null {
  if (!list) return null;
  const { matches, count } = list.totals;
  const summary = matches > 0 ? `${share(matches, list.totals)} runs match` : counted(count, 'run');
  return listOf(title, summary, list, (item) => ({ label: item.matches ? label : null, affectsMetrics: item.matches }));
}

/** The lists that have something to show, with the matches on top. */
export function matchListsOf(preview: RulePreview, rules: JsonObject): MatchList[] {
  const { jobs, environments, issues, pipelines, branches, parameters } = preview;
  const ofRuns = [
    { rule: rules.pipelinePattern, list: runListOf('Workflows', pipelines, 'Can deploy to production') },
    { rule: rules.branchPattern, list: runListOf('Branches and tags', branches, 'Can deploy to production') },
    {
      rule: rules.environmentParameter ?? rules.commitParameter,
      list: runListOf('Build parameters', parameters, 'Chosen'),
    },
  ];
  return [
    // Few teams use these rules, so their lists come last unless the rule is set.
    ...ofRuns.filter(({ rule }) => rule).map(({ list }) => list),
    jobs &&
      listOf(
        'Jobs',
        `${share(jobs.totals.production, jobs.totals)} deploy to production`,
        jobs,
        ({ deploys, production }) => ({
          label: deploys ? `Deploys ${production ? 'to production' : 'elsewhere'}` : null,
          affectsMetrics: deploys && production,
        }),
      ),
    environments &&
      listOf(
        'Environments',
        `${share(environments.totals.production, environments.totals)} records are for production`,
        environments,
        ({ production }) => ({
          label: production ? 'Production' : null,
          affectsMetrics: production,
        }),
      ),
    issues &&
      listOf(
        'Issues',
        `${share(issues.totals.incident, issues.totals)} are incidents`,
        issues,
        ({ name, kind, incident }) => ({
          name: kind === 'label' ? `${name} (label)` : name,
          label: incident ? 'Incident' : null,
          affectsMetrics: incident,
        }),
      ),
    ...ofRuns.filter(({ rule }) => !rule).map(({ list }) => list),
  ].flatMap((list) => (list && list.rows.length + list.unlisted > 0 ? list : []));
}
