import type { RequestListener } from 'node:http';
import { aCompany } from './company/builders';
import type { Company } from './company/model';
import { generate, type GeneratedTeam } from './generator/generate';
import { sourcesOf, webhookOf, type SourceSetup, type Tool, type WebhookSetup } from './generator/setup';
import { truthOf, type Truth, type TruthWindow } from './generator/truth';
import { smartHttp } from './git/smart-http';
import { writeRepository } from './git/write-repository';
import { serveGithub } from './github/serve-github';
import { serveGitlab } from './gitlab/serve-gitlab';
import { serveJenkins } from './jenkins/serve-jenkins';
import { serveJira } from './jira/serve-jira';
import { serve, type ToolServer } from './server/serve';
import path from 'node:path';

export interface SimulationOptions {
  seed: number;
  /** The year that is generated ends here. */
  end: Date;
  /** Where the git repositories are written. The caller removes it. */
  folder: string;
  /** One team's name, where the others are not needed. */
  only?: string;
  /** Free ones by default. */
  ports?: Partial<Record<Tool, number>>;
}

export interface SimulatedTeam {
  name: string;
  description: string;
  sources: SourceSetup[];
  webhook: WebhookSetup | null;
  truth(window: TruthWindow): Truth;
}

export interface Simulation {
  company: Company;
  servers: Record<Tool, ToolServer>;
  teams: SimulatedTeam[];
  stop(): Promise<void>;
}

/** A new install has Pipeline Graph View, and no `wfapi`. */
const NEW_JENKINS = { graphView: 'stages', withoutStageView: true } as const;

/** Generates a company, and serves its tools and repositories on loopback. */
export async function startSimulation({ seed, end, folder, only, ports = {} }: SimulationOptions): Promise<Simulation> {
  const generated = generate(seed, end, only);
  await Promise.all(
    generated.map(({ history, repository, branches }) =>
      writeRepository(path.join(folder, history.team.tools.code, `${repository.path}.git`), branches),
    ),
  );

  const company = aCompany();
  const started: ToolServer[] = [];
  const stop = async (): Promise<void> => {
    await Promise.all(started.splice(0).map((server) => server.stop()));
  };
  const start = async <Server extends ToolServer>(starting: Promise<Server>): Promise<Server> => {
    const server = await starting.catch(async (error: unknown) => {
      await stop();
      throw error;
    });
    started.push(server);
    return server;
  };
  const gitOf = (tool: Tool): RequestListener => smartHttp(path.join(folder, tool));
  const git = await start(serve(company, { port: ports.git }, () => gitOf('git')));
  const github = await start(serveGithub(company, { port: ports.github, git: gitOf('github') }));
  const gitlab = await start(serveGitlab(company, { port: ports.gitlab, git: gitOf('gitlab') }));
  const jenkins = await start(serveJenkins(company, { port: ports.jenkins, ...NEW_JENKINS }));
  const jira = await start(serveJira(company, { port: ports.jira }));
  const servers = { git, github, gitlab, jenkins, jira };

  const access = {
    git: {},
    github: { endpoint: `${github.url}/api/v3`, token: github.token },
    gitlab: { endpoint: gitlab.url, token: gitlab.token },
    jenkins: { endpoint: jenkins.url, username: jenkins.username, password: jenkins.password },
    jira: { endpoint: jira.url, username: jira.username, password: jira.password },
  };
  const teams = generated.map((it): SimulatedTeam => {
    const { name, summary, tools } = it.history.team;
    const repositoryUrl = `${servers[tools.code].url}/${it.repository.path}.git`;
    addRecords(company, it, repositoryUrl);
    return {
      name,
      description: `Simulated data. ${summary}`,
      sources: sourcesOf(it, repositoryUrl, access),
      webhook: webhookOf(it, repositoryUrl),
      truth: (window) => truthOf(it.history, window),
    };
  });
  return { company, servers, teams, stop };
}

/** Puts a team's records into the tools that it uses. */
function addRecords(
  company: Company,
  { history, repository, jenkinsJobs, board }: GeneratedTeam,
  repositoryUrl: string,
): void {
  const { code } = history.team.tools;
  if (code !== 'git') company[code].push(repository);
  company.jenkins.push(...jenkinsJobs.map((job) => ({ ...job, repositoryUrl })));
  if (board) company.jira.push(board);
}
