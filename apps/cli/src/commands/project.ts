import { counted, projectService, type HttpClient } from '@leadline/contracts';
import { allProjects } from '../client/pages';
import { readReport, type WindowOptions } from '../client/projects';
import { readScopeNames } from '../client/scope-names';
import { connectToServer } from '../client/server';
import { withSimilarProjects } from '../client/similar-names';
import { EXIT, reportError } from '../exit';
import { formatMarkdown } from '../output/markdown';
import { watchPipeline } from '../output/progress';
import { formatPlan, formatProjects } from '../output/project';
import { formatReport, formatSyncFailure } from '../output/report';
import { formatJson, type JsonOption } from '../output/text';

/** The action of a command that takes a project's name. */
export function onProject<Options>(
  command: (client: HttpClient, name: string, options: Options) => Promise<void>,
): (name: string, options: Options) => Promise<void> {
  return async (name, options) => {
    const client = connectToServer();
    try {
      await command(client, name, options);
    } catch (error) {
      throw await withSimilarProjects(error, client, name);
    }
  };
}

export async function listProjects({ json }: JsonOption): Promise<void> {
  const projects = await allProjects(connectToServer());
  console.log(json ? formatJson({ count: projects.length, projects }) : formatProjects(projects));
}

export async function plan(client: HttpClient, name: string, { json }: JsonOption): Promise<void> {
  const answer = await client.call(projectService, 'getPlan', { name });
  if (json) {
    console.log(formatJson(answer));
    return;
  }
  const { blueprint } = await client.call(projectService, 'getProject', { name });
  console.log(formatPlan(answer.plan, await readScopeNames(client, blueprint.id)));
}

interface SyncOptions extends JsonOption {
  full?: boolean;
  skipCollectors?: boolean;
  wait: boolean;
}

export async function sync(
  client: HttpClient,
  name: string,
  { full, skipCollectors, wait, json }: SyncOptions,
): Promise<void> {
  const { blueprint } = await client.call(projectService, 'getProject', { name });
  const body = { fullSync: full, skipCollectors };
  const started = await client.call(projectService, 'triggerBlueprint', { id: blueprint.id, body });
  if (!wait) {
    console.log(json ? formatJson(started) : `Run ${started.id} started`);
    return;
  }

  console.error(`Run ${started.id} started. It goes on if this command is stopped.`);
  const ended = await watchPipeline(client, started.id, await readScopeNames(client, blueprint.id));
  const { id, status, message, tasks } = ended;
  const warnings = tasks.flatMap((task) => task.warnings).length;
  if (json) console.log(formatJson(ended));
  if (status === 'TASK_PARTIAL') reportError(`Run ${id} is partial. ${message}`, EXIT.incomplete);
  else if (status !== 'TASK_COMPLETED') reportError(`Run ${id} did not complete. ${message}`, EXIT.failed);
  else if (!json) console.log(`Run ${id} completed${warnings > 0 ? ` with ${counted(warnings, 'warning')}` : ''}`);
}

interface ReportOptions extends WindowOptions, JsonOption {
  markdown?: boolean;
}

export async function report(
  client: HttpClient,
  name: string,
  { json, markdown, ...window }: ReportOptions,
): Promise<void> {
  const { report, latest } = await readReport(client, { name, ...window });
  const format = markdown ? formatMarkdown : formatReport;
  console.log(json ? formatJson(report) : format(name, report, latest));
  if (report.syncFailure) console.error(formatSyncFailure(report.syncFailure));
}
