import { counted, projectService } from '@leadline/contracts';
import { readReport, type WindowOptions } from '../client/projects';
import { connectToServer } from '../client/server';
import { EXIT, reportError } from '../exit';
import { formatMarkdown } from '../output/markdown';
import { watchPipeline } from '../output/progress';
import { formatPlan, formatReadiness } from '../output/project';
import { formatReport } from '../output/report';
import { formatJson, type JsonOption } from '../output/text';

export async function plan(name: string, { json }: JsonOption): Promise<void> {
  const answer = await connectToServer().call(projectService, 'getPlan', { name });
  console.log(json ? formatJson(answer) : formatPlan(answer.plan));
}

interface SyncOptions extends JsonOption {
  full?: boolean;
  skipCollectors?: boolean;
  wait: boolean;
}

export async function sync(name: string, { full, skipCollectors, wait, json }: SyncOptions): Promise<void> {
  const client = connectToServer();
  const { blueprint } = await client.call(projectService, 'getProject', { name });
  const body = { fullSync: full, skipCollectors };
  const started = await client.call(projectService, 'triggerBlueprint', { id: blueprint.id, body });
  if (!wait) {
    console.log(json ? formatJson(started) : `Run ${started.id} started`);
    return;
  }

  console.error(`Run ${started.id} started. It goes on if this command is stopped.`);
  const ended = await watchPipeline(client, started.id);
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

export async function report(name: string, { json, markdown, ...window }: ReportOptions): Promise<void> {
  const { report, latest } = await readReport(connectToServer(), { name, ...window });
  const format = markdown ? formatMarkdown : formatReport;
  console.log(json ? formatJson(report) : format(name, report, latest));
}

export async function doctor(name: string, { json }: JsonOption): Promise<void> {
  const readiness = await connectToServer().call(projectService, 'getReadiness', { name });
  if (!readiness.ready) process.exitCode = EXIT.incomplete;
  console.log(json ? formatJson(readiness) : formatReadiness(name, readiness));
}
