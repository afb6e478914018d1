import { LIMITS, matcher, type RulePreview } from '@leadline/contracts';
import { isDismissed, type CicdPipeline, type Deployment, type Issue } from '@leadline/lake';
import type { JobRules, PipelineWithRun } from '../rules/deployments';
import { isIncident } from '../rules/issues';

/** The environment name under which releases are listed. */
const RELEASES = 'Published releases';

export interface PreviewRequest {
  rules: JobRules & { issueTypeIncident?: string; environmentParameter?: string; commitParameter?: string };
  /** Whether the source has the rule `issueTypeIncident`, even if it is not set. */
  hasIncidentPattern: boolean;
  limit: number;
  /**
   * Ids of jobs whose deployment record names a non-production environment. Filled by one tally and read by another.
   */
  nonProductionJobIds: Set<string>;
}

/** Counts converted rows by name for the rule preview. */
export interface Tally<Row> {
  add(row: Row): void;
  result(): Partial<RulePreview>;
}

interface RunTally {
  add(names: (string | null | undefined)[]): void;
  result(): RulePreview['branches'];
}

interface Named {
  name: string;
  count: number;
}

function entryOf<Entry>(entries: Map<string, Entry>, key: string, blank: Entry): Entry {
  if (!entries.has(key)) entries.set(key, blank);
  return entries.get(key) ?? blank;
}

/** All items that match and up to `limit` of the rest, most frequent first. */
function mostFrequent<Item extends Named>(items: Item[], matches: (item: Item) => boolean, limit: number): Item[] {
  let others = 0;
  return items
    .toSorted((a, b) => b.count - a.count || (a.name < b.name ? -1 : 1))
    .filter((item) => matches(item) || ++others <= limit);
}

function jobTally({ limit, nonProductionJobIds }: PreviewRequest): Tally<CicdPipeline> {
  const jobs = new Map<string, Named & { deploys: boolean; production: boolean }>();
  const totals = { count: 0, deploys: 0 };
  const toProduction: { job: { production: boolean }; inferredId: string | null }[] = [];
  return {
    add({ tasks, deployments }) {
      for (const { id, name } of tasks.filter(({ result }) => result != null)) {
        const job = entryOf(jobs, name, { name, count: 0, deploys: false, production: false });
        const deployment = deployments.find(({ cicdTaskId }) => cicdTaskId === id);
        job.count++;
        job.deploys ||= deployment !== undefined;
        if (deployment?.environment === 'PRODUCTION') {
          toProduction.push({ job, inferredId: deployment.isEnvironmentInferred ? id : null });
        }
        totals.count++;
      }
      totals.deploys += deployments.length;
    },
    result() {
      const remaining = toProduction.filter(
        ({ inferredId }) => inferredId === null || !nonProductionJobIds.has(inferredId),
      );
      for (const { job } of remaining) job.production = true;
      const items = mostFrequent([...jobs.values()], ({ deploys }) => deploys, limit);
      return { jobs: { items, totals: { names: jobs.size, ...totals, production: remaining.length } } };
    },
  };
}

/** Counts runs by a property, such as their branch. The result is null if no run has the property. */
function runTally(matches: ((name: string) => boolean) | undefined, limit: number): RunTally {
  const names = new Map<string, Named & { matches: boolean }>();
  const totals = { count: 0, matches: 0 };
  return {
    add(ofRun) {
      const entries = ofRun.flatMap((name) =>
        name ? entryOf(names, name, { name, count: 0, matches: matches?.(name) ?? false }) : [],
      );
      for (const entry of entries) entry.count++;
      totals.count += Number(entries.length > 0);
      totals.matches += Number(entries.some((entry) => entry.matches));
    },
    result() {
      // Capped, because a loose pattern can match thousands of branches.
      const items = mostFrequent([...names.values()], (entry) => entry.matches, limit).slice(0, LIMITS.pageSize);
      return names.size > 0 ? { items, totals: { names: names.size, ...totals } } : null;
    },
  };
}

/** Counts the jobs, workflows, branches and parameters of pipelines. */
export function pipelineTally(request: PreviewRequest): Tally<PipelineWithRun> {
  const { rules, limit } = request;
  const jobs = jobTally(request);
  const environments = environmentTally(request);
  const pipelines = runTally(matcher(rules.pipelinePattern), limit);
  const branches = runTally(matcher(rules.branchPattern), limit);
  const parameters = runTally((name) => name === rules.environmentParameter || name === rules.commitParameter, limit);
  return {
    add(pipeline) {
      const { run = {}, deployments } = pipeline;
      jobs.add(pipeline);
      pipelines.add([run.workflow]);
      branches.add([run.branch]);
      parameters.add(run.parameters ?? []);
      const deployment = deployments.find(({ environment }) => environment === 'PRODUCTION') ?? deployments[0];
      if (deployment && run.environment !== undefined) {
        environments.add({ ...deployment, originalEnvironment: run.environment, cicdTaskId: null });
      }
    },
    result: () => ({
      ...jobs.result(),
      ...(rules.environmentParameter !== undefined && environments.result()),
      pipelines: pipelines.result(),
      branches: branches.result(),
      parameters: parameters.result(),
    }),
  };
}

/** Warnings for rules that refer to something no collected run has. */
export function unusableRuleWarnings(
  { jobs, pipelines, parameters }: RulePreview,
  rules: PreviewRequest['rules'],
): string[] {
  if (!jobs || jobs.totals.count === 0) return [];
  const missing = [rules.environmentParameter, rules.commitParameter].filter(
    (wanted) => wanted && !parameters?.items.some(({ name }) => name === wanted),
  );
  return [
    rules.pipelinePattern && !pipelines
      ? 'No collected pipeline has a name, so pipelinePattern has nothing to match.'
      : [],
    missing.length > 0 ? `No collected build has a parameter ${missing.join(' or ')}.` : [],
  ].flat();
}

export function environmentTally({ limit, nonProductionJobIds }: PreviewRequest): Tally<Deployment> {
  const environments = new Map<string, Named & { production: boolean }>();
  const totals = { count: 0, production: 0 };
  return {
    add(deployment) {
      const name = deployment.origin === 'TAG' ? RELEASES : (deployment.originalEnvironment ?? deployment.name);
      const isProduction = deployment.environment === 'PRODUCTION';
      const environment = entryOf(environments, name, { name, count: 0, production: false });
      if (!isProduction && deployment.cicdTaskId) nonProductionJobIds.add(deployment.cicdTaskId);
      environment.count++;
      environment.production ||= isProduction;
      totals.count++;
      totals.production += Number(isProduction);
    },
    result: () => ({
      environments: {
        items: mostFrequent([...environments.values()], ({ production }) => production, limit),
        totals: { names: environments.size, ...totals },
      },
    }),
  };
}

type IssueName = Named & { kind: 'type' | 'label'; incidents: number };

export function issueTally({ rules, hasIncidentPattern, limit }: PreviewRequest): Tally<Issue> {
  const names = new Map<string, IssueName>();
  const totals = { count: 0, incident: 0 };
  // Each name is tested on its own. Otherwise every label that an incident happens to have would seem to match.
  const makesIncidents = ({ name, kind, count, incidents }: IssueName): boolean => {
    if (!hasIncidentPattern) return kind === 'type' && incidents === count;
    const alone = kind === 'type' ? { type: name, labels: [] } : { type: null, labels: [name] };
    return isIncident(alone, rules.issueTypeIncident);
  };
  return {
    add(issue) {
      const { type, originalType, labels } = issue;
      const incidents = Number(type === 'INCIDENT');
      const countName = (kind: IssueName['kind'], name: string): void => {
        const entry = entryOf(names, `${kind}:${name}`, { name, kind, count: 0, incidents: 0 });
        entry.count++;
        entry.incidents += incidents;
      };
      if (originalType) countName('type', originalType);
      for (const label of new Set(labels)) countName('label', label);
      totals.count++;
      if (!isDismissed(issue)) totals.incident += incidents;
    },
    result() {
      const items = Array.from(names.values(), (entry) => {
        const { incidents, ...named } = entry;
        return { ...named, incident: makesIncidents(entry) };
      });
      return {
        issues: {
          items: mostFrequent(items, ({ incident }) => incident, limit),
          totals: { names: names.size, ...totals },
        },
      };
    },
  };
}
