import { CONTROLS, counted, distinct, type Finding } from '@leadline/contracts';
import { scopeIds, type NameCount } from '@leadline/lake';
import { NO_SCOPE } from '@leadline/plugin-sdk';
import { idsOf, type CheckContext, type Findings, type SourceOfScopes } from './context';
import {
  nothingReceived,
  quoted,
  ruleControls,
  ruleWith,
  webhookControls,
  unknownRules,
  shortList,
  SYNC,
  combined,
  valuesOf,
  withCounts,
} from './phrases';

export async function checkIncidents(context: CheckContext): Promise<Findings> {
  const { length } = await context.lake.activity.incidents(context.scopes);
  return { incidents: length > 0 ? incidentsCount(length) : await whyNone(context) };
}

async function whyNone(context: CheckContext): Promise<Finding> {
  const { evidence } = context.lake;
  const ids = scopeIds(context.scopes, 'boards');
  if (ids.length === 0) return NO_SCOPE.boards;
  const unfiltered = await evidence.count('incidents', ids);
  if (unfiltered > 0) return incidentsFilteredOut(unfiltered, await filtersOf(context, ids));
  const [count, types, labels, sources] = await Promise.all([
    evidence.count('board_issues', ids),
    evidence.issueTypes(ids),
    evidence.issueLabels(ids),
    context.sourcesOf(ids),
  ]);
  if (count > 0) return noIssueIsIncident({ count, types, labels }, sources);
  return combined(sources.map((source) => (source.receives ? nothingReceived([source], 'incident') : noIssues())));
}

async function filtersOf({ lake, scopes }: CheckContext, boardIds: string[]): Promise<IncidentFilter[]> {
  const filters: IncidentFilter[] = [];
  for (const field of ['labels', 'components'] as const) {
    const wanted = distinct(scopes.flatMap(({ filter }) => filter?.[field] ?? []));
    if (wanted.length > 0)
      filters.push({ field, wanted, present: await lake.evidence.incidentValues(field, boardIds) });
  }
  return filters;
}

interface Issues {
  count: number;
  types: NameCount[];
  labels: NameCount[];
}

interface IncidentFilter {
  field: 'labels' | 'components';
  wanted: string[];
  present: NameCount[];
}

function incidentsCount(count: number): Finding {
  return { found: `${counted(count, 'incident')} collected.` };
}

function incidentsFilteredOut(count: number, filters: IncidentFilter[]): Finding {
  const wanted = filters.map(({ field, wanted }) => `${field} ${shortList(wanted.map(quoted))}`);
  const present = filters.map(({ field, present }) =>
    present.length > 0 ? `their ${field} are ${withCounts(present)}` : `they have no ${field}`,
  );
  return {
    found: `The filter on ${wanted.join(' and ')} leaves none of ${counted(count, 'incident')}; ${present.join('; ')}.`,
    fix: "If some of them are this project's, change the scope's `filter` to take them in.",
    controls: [CONTROLS.scopes],
  };
}

function noIssues(): Finding {
  return {
    found: 'No issues have been collected.',
    fix: `${SYNC} If that brings none, add the scope where incidents are filed.`,
    controls: [CONTROLS.sync, CONTROLS.scopes],
  };
}

export function noIssueIsIncident({ count, types, labels }: Issues, sources: SourceOfScopes[]): Finding {
  const offered = distinct(sources.flatMap(({ incidentRules }) => incidentRules));
  const inForce = offered.flatMap((rule) => {
    const values = valuesOf(sources, rule);
    return values.length > 0 ? ruleWith(rule, values) : [];
  });
  const evidence = [
    `${counted(count, 'issue')} collected, none is an incident${inForce.length > 0 ? ` under ${inForce.join(' or ')}` : ''}`,
    types.length > 0 ? `the commonest types are ${withCounts(types)}` : [],
    labels.length > 0 ? `the commonest labels are ${withCounts(labels)}` : [],
  ];
  const rules = offered.map(quoted).join(' or ') || 'the rule for incidents';
  const fix = sources.every(({ receives }) => receives)
    ? 'Send incidents with `type` INCIDENT.'
    : `If some are incidents, set ${rules} to say which.`;
  const controls = [
    ...offered.flatMap((rule) => ruleControls(sources, rule)),
    ...webhookControls(idsOf(sources.filter(({ receives }) => receives))),
  ];
  return { found: `${evidence.flat().join('; ')}.${unknownRules(sources)}`, fix, controls };
}
