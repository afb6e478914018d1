import type { Board } from '../jira/model';
import type { GeneratedTeam } from './generate';
import { deliveriesOf, type Delivery } from './records/deliveries';
import type { Tools } from './teams';

type Fields = Record<string, unknown>;
export type Tool = Tools['code'] | 'jenkins' | 'jira';

/** The bodies that Leadline's HTTP API takes for one tool: a connection, a scope config and its scopes. */
export interface SourceSetup {
  plugin: string;
  connection: Fields;
  rules: Fields;
  scopes: Fields[];
}

/** A webhook connection, and what the team's scripts have sent to it over the year. */
export interface WebhookSetup {
  connection: Fields;
  deliveries: Delivery[];
}

const JOB_RULES = { deploymentPattern: '(?i)deploy', productionPattern: 'production' };

const REPOSITORY_SCOPES: Record<Tools['code'], (repository: { id: number; path: string; url: string }) => Fields> = {
  gitlab: ({ id, path }) => ({ gitlabId: id, name: path, pathWithNamespace: path }),
  github: ({ id, path, url }) => ({ githubId: id, name: path, fullName: path, cloneUrl: url }),
  git: ({ path, url }) => ({ name: path, url }),
};

function jiraScopeOf({ id, name, projectKey, isServiceProject }: Board): Fields {
  return isServiceProject ? { projectKey, name: projectKey } : { boardId: id, name };
}

/** What a team would enter to be measured. `url` is its repository's, and `access` holds each tool's endpoint and credentials. */
export function sourcesOf(generated: GeneratedTeam, url: string, access: Record<Tool, Fields>): SourceSetup[] {
  const { history, repository, jenkinsJobs, board } = generated;
  const { name, tools } = history.team;
  const source = (tool: Tool, rules: Fields, scopes: Fields[]): SourceSetup => ({
    plugin: tool === 'git' ? 'gitextractor' : tool,
    connection: { name: `${name} (simulated)`, ...access[tool] },
    rules,
    scopes,
  });
  const codeRules = {
    ...(tools.code === 'git' && { entities: ['CODE'] }),
    // GitHub's team sets no rule, and is measured by its environments alone.
    ...(tools.deployments === 'forge' && tools.code === 'gitlab' && JOB_RULES),
    ...(tools.issues === 'forge' && { issueTypeIncident: '^incident$' }),
  };
  const jobs = jenkinsJobs.map(({ fullName }) => ({ fullName }));
  return [
    source(tools.code, codeRules, [REPOSITORY_SCOPES[tools.code]({ ...repository, url })]),
    source('jenkins', JOB_RULES, jobs),
    source('jira', {}, board ? [jiraScopeOf(board)] : []),
  ].filter(({ scopes }) => scopes.length > 0);
}

export function webhookOf({ history }: GeneratedTeam, repositoryUrl: string): WebhookSetup | null {
  const deliveries = deliveriesOf(history, repositoryUrl);
  return deliveries.length > 0 ? { connection: { name: `${history.team.name} (simulated)` }, deliveries } : null;
}
