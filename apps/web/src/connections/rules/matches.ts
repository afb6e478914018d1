import { counted, type JsonObject, type RulePreview } from '@leadline/contracts';

export interface MatchList {
  title: string;
  summary: string;
  /** `verdict` is null for a name that no rule matches. A decisive one moves a number. */
  rows: { name: string; count: number; verdict: string | null; isDecisive: boolean }[];
  /** How many further names match nothing. */
  unlisted: number;
}

type Named = { name: string; count: number };

function listOf<Item extends Named>(
  title: string,
  summary: string,
  { items, totals }: { items: Item[]; totals: { names: number } },
  judge: (item: Item) => { name?: string; verdict: string | null; isDecisive: boolean },
): MatchList {
  const rows = items
    .map((item) => ({ name: item.name, count: item.count, ...judge(item) }))
    .sort(
      (one, other) =>
        Number(other.isDecisive) - Number(one.isDecisive) || Number(!one.verdict) - Number(!other.verdict),
    );
  return { title, summary, rows, unlisted: totals.names - items.length };
}

function share(part: number, { count }: { count: number }): string {
  return `${part.toLocaleString('en')} of ${count.toLocaleString('en')}`;
}

function runListOf(title: string, list: RulePreview['branches'], verdict: string): MatchList | null {
  if (!list) return null;
  const { matches, count } = list.totals;
  const summary = matches > 0 ? `${share(matches, list.totals)} runs match` : counted(count, 'run');
  return listOf(title, summary, list, (item) => ({ verdict: item.matches ? verdict : null, isDecisive: item.matches }));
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
    // Few teams need these rules, but whoever types one must see its list without scrolling.
    ...ofRuns.filter(({ rule }) => rule).map(({ list }) => list),
    jobs &&
      listOf(
        'Jobs',
        `${share(jobs.totals.production, jobs.totals)} deploy to production`,
        jobs,
        ({ deploys, production }) => ({
          verdict: deploys ? `Deploys ${production ? 'to production' : 'elsewhere'}` : null,
          isDecisive: deploys && production,
        }),
      ),
    environments &&
      listOf(
        'Environments',
        `${share(environments.totals.production, environments.totals)} records are for production`,
        environments,
        ({ production }) => ({
          verdict: production ? 'Production' : null,
          isDecisive: production,
        }),
      ),
    issues &&
      listOf(
        'Issues',
        `${share(issues.totals.incident, issues.totals)} are incidents`,
        issues,
        ({ name, kind, incident }) => ({
          name: kind === 'label' ? `${name} (label)` : name,
          verdict: incident ? 'Incident' : null,
          isDecisive: incident,
        }),
      ),
    ...ofRuns.filter(({ rule }) => !rule).map(({ list }) => list),
  ].flatMap((list) => (list && list.rows.length + list.unlisted > 0 ? list : []));
}
