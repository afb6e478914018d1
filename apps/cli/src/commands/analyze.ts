import { existsSync } from 'node:fs';
import path from 'node:path';
import {
  doraService,
  Failure,
  HttpClient,
  lastReleaseYear,
  parse,
  pattern,
  projectService,
  type Project,
} from '@leadline/contracts';
import { createProject, readReport, type WindowOptions } from '../client/projects';
import { readScopeNames } from '../client/scope-names';
import { requireGit } from '../host/git';
import { startTemporaryHost } from '../host/host';
import { interruptSignal } from '../host/lifecycle';
import { followPipeline } from '../output/progress';
import { formatPlan } from '../output/project';
import { formatReport } from '../output/report';
import { formatJson, printable, type JsonOption } from '../output/text';

interface AnalyzeOptions extends WindowOptions, JsonOption {
  tags?: string;
}

const PROJECT = 'analysis';

/** Runs a private Leadline in a temporary home, so it leaves nothing behind and disturbs no server that is up. */
export async function analyze(repository: string, { tags, json, ...window }: AnalyzeOptions): Promise<void> {
  const url = locate(repository);
  const query = { name: PROJECT, ...window };
  parse(doraService.api.getReport.input, query);
  parse(pattern.optional(), tags, 'tags');
  requireGit();

  const interrupted = interruptSignal();
  const host = await startTemporaryHost({ PORT: '0' });
  try {
    const client = new HttpClient(host.url, host.token);
    const { blueprint } = await defineProject(client, url, tags);
    // Asked first, so that a wrong window is refused before the work rather than after it.
    await client.call(doraService, 'getReport', query);
    const { id, plan } = await client.call(projectService, 'triggerBlueprint', { id: blueprint.id });
    const names = await readScopeNames(client, blueprint.id);
    await followPipeline(client, id, names, interrupted);
    if (json) console.log(formatJson(await client.call(doraService, 'getReport', query)));
    else console.log(`${formatPlan(plan, names)}\n\n${await reportText(client, repository, query)}`);
  } finally {
    await host.stop();
  }
}

/** With no window given and no release in the default one, it covers the year up to the last release. */
async function reportText(client: HttpClient, title: string, query: WindowOptions & { name: string }): Promise<string> {
  const asked = await readReport(client, query);
  const year = (query.from ?? query.to) ? null : await lastReleaseYear(client, query.name, asked.report);
  const { report, latest } = year ? await readReport(client, { ...query, from: year.firstDay, to: year.to }) : asked;
  return `${year ? `${printable(year.note)}\n\n` : ''}${formatReport(title, report, latest)}`;
}

function locate(repository: string): string {
  if (existsSync(repository)) return path.resolve(repository);
  if (repository.includes(':')) return repository;
  throw new Failure('invalid', `"${repository}" is neither a folder nor a git URL`);
}

function defineProject(client: HttpClient, url: string, releasePattern: string | undefined): Promise<Project> {
  const name = path.basename(url.replace(/\/?\.git\/?$/, '')) || 'repository';
  const source = { plugin: 'gitextractor', connection: { name: 'git' }, rules: { releasePattern } };
  return createProject(client, { name: PROJECT, sources: [{ ...source, scopes: [{ name, url }] }] });
}
