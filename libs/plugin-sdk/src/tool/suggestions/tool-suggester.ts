import {
  distinct,
  groupBy,
  messageOf,
  type JsonObject,
  type ProjectCoverage,
  type ProposalRequest,
  type RepositoryRequest,
} from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import { log } from '@leadline/messaging';
import { Inject, Injectable } from '@nestjs/common';
import type { z } from 'zod';
import { Connections } from '../../source/connections/connections';
import { scopeKeyOf } from '../../source/model';
import { Scopes } from '../../source/scopes/scopes';
import {
  isSameRepository,
  pathOf,
  type FoundRepository,
  type RuleProposal,
  type Suggester,
} from '../../source/suggestions/suggester';
import type { ToolDefinition } from '../define-tool';
import { toolConnection, type ToolConnection } from '../fields';
import { StoredRows, type AnyScope } from '../preview/stored-rows';
import { REMOTE_TOOL } from '../remote/remote.controller';
import { proposeCommitParameter, proposeDeployments, proposeReleases } from './deployments';
import { incidentPatternOf, proposeIncidents, type IncidentRuleWriter } from './incidents';
import { signalsOf } from './names';
import { emptyObservations, type Observations } from './observations';
import { Sampler } from './sampler';
import { mayNameEnvironment, type Run } from './series';

const MAX_SAMPLED_SCOPES = 20;
const COMMITS_PER_SCOPE = 20;
const VERSION_PARAMETER = /version|tag|sha|commit|revision|release|ref|image/i;

type Tool = ToolDefinition<ToolConnection, JsonObject, JsonObject>;

/** Proposes the rules of any tool from the rows that its records convert to. */
@Injectable()
export class ToolSuggester implements Suggester {
  constructor(
    @Inject(REMOTE_TOOL) private readonly tool: Tool,
    private readonly rows: StoredRows,
    private readonly sampler: Sampler,
    private readonly connections: Connections,
    private readonly scopes: Scopes,
    private readonly lake: Lake,
  ) {}

  async propose({ connectionId, cicdScopeIds, boardScopeIds, coverage }: ProposalRequest): Promise<RuleProposal[]> {
    const scopes = await this.rows.scopes(connectionId, distinct([...cicdScopeIds, ...boardScopeIds]));
    const among = (scopeIds: string[]): AnyScope[] => scopeIds.flatMap((scopeId) => scopes.get(scopeId) ?? []);
    const ofCi = await this.observe(connectionId, among(cicdScopeIds), 'CICD');
    const { issues } = await this.observe(connectionId, among(boardScopeIds), 'TICKET');
    return [
      ...(await this.proposeForCi(among(cicdScopeIds), ofCi, coverage)),
      ...this.proposeForIssues(scopes, issues, coverage),
    ];
  }

  async findRepository({ address }: RepositoryRequest): Promise<FoundRepository | undefined> {
    const { repository, scope, scopeNames, scopeKey } = this.tool;
    if (!repository) return undefined;
    const connections = await this.connections.list();
    const endpoints = new Map(connections.map(({ id, settings }) => [id, toolConnection.parse(settings).endpoint]));
    const isIt = (fields: JsonObject, connectionId: number): boolean =>
      isSameRepository(repository.url(scope.parse(fields), endpoints.get(connectionId) ?? ''), address);
    const nameOf = (fields: JsonObject): string => {
      const name = fields[scopeNames?.nameField ?? scopeKey];
      return typeof name === 'string' ? name : address;
    };
    const saved = (await this.scopes.all()).find(({ fields, connection }) => isIt(fields, connection));
    if (saved) return { name: nameOf(saved.fields), scope: { connectionId: saved.connection, scopeId: saved.scopeId } };
    // Only a tool on the repository's own host is asked, so that no other learns its name.
    for (const [id, endpoint] of endpoints) {
      if (new URL(repository.site?.(endpoint) ?? endpoint).hostname !== address.split(/[/:]/)[0]) continue;
      const listed =
        (await this.sampler.search(id, pathOf(address).split('/').slice(-2).join('/')).catch(ignored)) ?? [];
      const fields = listed.find((candidate) => isIt(candidate, id));
      if (!fields) continue;
      const key = { connectionId: id, scopeId: String(fields[scopeKeyOf(this.tool, fields)]) };
      return { name: nameOf(fields), scope: () => this.scopes.put(id, [fields]).then(() => key) };
    }
    return undefined;
  }

  private async observe(connectionId: number, scopes: AnyScope[], entity: 'CICD' | 'TICKET'): Promise<Observations> {
    const all = emptyObservations();
    for (const collection of this.tool.collections) {
      const { into, entities } = collection;
      if (!into.observe || entities?.includes(entity) === false) continue;
      for await (const { row, scope } of this.rows.of(connectionId, scopes, collection)) {
        const { jobRuns = [], records = [], issues = [] } = row === undefined ? {} : into.observe(row, scope.scopeId);
        all.jobRuns.push(...jobRuns);
        all.records.push(...records);
        all.issues.push(...issues);
      }
    }
    return all;
  }

  private async proposeForCi(
    scopes: AnyScope[],
    stored: Observations,
    coverage: ProjectCoverage,
  ): Promise<RuleProposal[]> {
    if (!('deploymentPattern' in this.tool.rules.shape)) return [];
    const rulesOf = new Map(scopes.map(({ scopeId, rules }) => [scopeId, rules]));
    const runsOf = groupBy([...stored.jobRuns, ...stored.records], ({ scopeId }) => scopeId);
    const needed = await this.neededAmong(scopes, runsOf, coverage);
    const hasRule = (scopeId: string, rule: string): boolean => Boolean(rulesOf.get(scopeId)?.[rule]);
    const evidence = { ...stored, isNeeded: (scopeId: string) => needed.has(scopeId), hasRule };
    const fromStored = proposeDeployments(evidence);

    const isSettled = fromStored.some(({ confidence }) => confidence === 'sure');
    const deservesSample = ({ scopeId }: AnyScope): boolean => {
      const runs = runsOf.get(scopeId) ?? [];
      const deploying = runs.filter(({ countsAs }) => countsAs === 'production');
      if (deploying.length === 0)
        return !isSettled && needed.has(scopeId) && signalsOf(scopeId).environment !== 'other';
      return distinct(deploying.flatMap(({ parameters = {} }) => Object.keys(parameters))).some(
        (name) =>
          (mayNameEnvironment(name) && !hasRule(scopeId, 'productionPattern')) ||
          (VERSION_PARAMETER.test(name) && !hasRule(scopeId, 'commitParameter')),
      );
    };
    const lastRunOf = ({ scopeId }: AnyScope): number =>
      (runsOf.get(scopeId) ?? []).reduce((last, { finishedAt }) => Math.max(last, finishedAt), 0);
    const chosen = scopes.filter(deservesSample).map((scope) => ({ scope, lastRunAt: lastRunOf(scope) }));
    const sample = emptyObservations();
    for (const { scope, lastRunAt } of chosen.sort((a, b) => b.lastRunAt - a.lastRunAt).slice(0, MAX_SAMPLED_SCOPES)) {
      const taken = await this.sampler.sample(scope, lastRunAt).catch(ignored);
      // A tool that is down would make each further scope wait as long.
      if (!taken) break;
      sample.jobRuns.push(...taken.jobRuns);
      sample.releases.push(...taken.releases);
    }
    if (sample.jobRuns.length + sample.releases.length === 0) return fromStored;

    const jobRuns = withSample(stored.jobRuns, sample.jobRuns);
    const deploying = jobRuns.filter(
      ({ isSampled, countsAs, scopeId }) =>
        isSampled && countsAs === 'production' && !hasRule(scopeId, 'commitParameter'),
    );
    const values = distinct(
      deploying.flatMap(({ parameters = {} }) => Object.values(parameters).flatMap((value) => value ?? [])),
    );
    // A few digits may be the start of a SHA by chance.
    const versions = values.filter((value) => !/^[\da-f]{0,6}$/i.test(value));
    return [
      ...proposeDeployments({ ...evidence, jobRuns }),
      ...proposeReleases(sample.releases),
      ...proposeCommitParameter(deploying, await this.lake.versions.commits(coverage.repoIds, versions)),
    ];
  }

  /** All scopes while the project has no deployment. Later, those that build a repository which is never deployed. */
  private async neededAmong(
    scopes: AnyScope[],
    runsOf: Map<string, Run[]>,
    coverage: ProjectCoverage,
  ): Promise<Set<string>> {
    const { hasDeployments, undeployedRepoIds } = coverage;
    if (!hasDeployments) return new Set(scopes.map(({ scopeId }) => scopeId));
    if (undeployedRepoIds.length === 0) return new Set();
    const shasOf = (scopeId: string): string[] =>
      (runsOf.get(scopeId) ?? []).flatMap(({ commitSha }) => commitSha ?? []).slice(-COMMITS_PER_SCOPE);
    const undeployed = await this.lake.versions.commits(undeployedRepoIds, [...runsOf.keys()].flatMap(shasOf));
    const needed = scopes.filter(
      ({ scopeId, domainId }) =>
        undeployedRepoIds.includes(domainId) || shasOf(scopeId).some((sha) => undeployed.has(sha)),
    );
    return new Set(needed.map(({ scopeId }) => scopeId));
  }

  private proposeForIssues(
    scopes: Map<string, AnyScope>,
    issues: Observations['issues'],
    { hasIncidents }: ProjectCoverage,
  ): RuleProposal[] {
    const { shape } = this.tool.rules;
    const write: IncidentRuleWriter | undefined =
      this.tool.incidentRules ?? ('issueTypeIncident' in shape ? incidentPatternOf : undefined);
    if (!write) return [];
    const incidentRules = Object.entries<z.ZodType>(shape).flatMap(([rule, field]) =>
      field.meta()?.selects === 'incidents' ? rule : [],
    );
    const defaults = this.tool.rules.parse({});
    const isDecided = ([scopeId, own]: [string, Observations['issues']]): boolean =>
      own.some(({ isIncident }) => isIncident) &&
      incidentRules.some((rule) => JSON.stringify(scopes.get(scopeId)?.rules[rule]) !== JSON.stringify(defaults[rule]));
    const undecided = [...groupBy(issues, ({ scopeId }) => scopeId)].filter((entry) => !isDecided(entry));
    return proposeIncidents(
      undecided.flatMap(([, own]) => own),
      !hasIncidents,
      write,
    );
  }
}

/** The suggestions that need no answer from the tool are still worth making. */
function ignored(error: unknown): undefined {
  log.info({ problem: messageOf(error) }, 'Could not ask the tool for a suggestion');
}

/** Sampled runs replace the stored ones of their name, and count as production if those do. */
function withSample(stored: Run[], sampled: Run[]): Run[] {
  const keyOf = ({ scopeId, name }: Run): string => JSON.stringify([scopeId, name]);
  const replaced = new Set(sampled.map(keyOf));
  const counting = new Set(stored.filter(({ countsAs }) => countsAs).map((run) => `${keyOf(run)}${run.startedAt}`));
  return [
    ...stored.filter((run) => !replaced.has(keyOf(run))),
    ...sampled.map((run): Run => ({
      ...run,
      isSampled: true,
      countsAs: counting.has(`${keyOf(run)}${run.startedAt}`) ? 'production' : undefined,
    })),
  ];
}
