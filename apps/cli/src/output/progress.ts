import { setTimeout } from 'node:timers/promises';
import {
  hasEnded,
  runnerService,
  type HttpClient,
  type BlueprintNames,
  type Pipeline,
  type Task,
} from '@leadline/contracts';
import { nameTask } from '../client/scope-names';
import { oneLine, printable } from './text';

const POLL_MS = 200;

type Run = Pipeline & { tasks: Task[] };

/** On a terminal, one line that rewrites itself; in a pipe, only the lines that last. Both go to stderr. */
class StatusLine {
  show(text: string): void {
    if (process.stderr.isTTY)
      process.stderr.write(`\r\x1b[K${oneLine(text).slice(0, (process.stderr.columns || 80) - 1)}`);
  }

  print(line: string): void {
    this.show('');
    console.error(printable(line));
  }
}

function activityOf(task: Task, names: BlueprintNames): string {
  const { plugin, progressDetail: progress } = task;
  const title = [plugin, nameTask(task, names).name].filter(Boolean).join(' ');
  if (!progress) return title;
  const records = progress.finishedRecords > 0 ? ` ${progress.finishedRecords.toLocaleString('en')}` : '';
  return `${title}: ${progress.subTaskName}${records}`;
}

function hasOutcome({ status }: Task): boolean {
  return status === 'TASK_COMPLETED' || status === 'TASK_FAILED';
}

function outcomeOf(task: Task, names: BlueprintNames): string {
  const { plugin, status, beganAt, finishedAt, message, warnings } = task;
  const { name } = nameTask(task, names);
  const seconds =
    beganAt && finishedAt ? ` in ${((Date.parse(finishedAt) - Date.parse(beganAt)) / 1000).toFixed(1)} s` : '';
  return [
    `${plugin} ${status === 'TASK_FAILED' ? 'failed' : 'done'}${seconds}${name ? `: ${oneLine(name)}` : ''}`,
    ...(status === 'TASK_FAILED' ? [`  error: ${message}`] : []),
    ...warnings.map((warning) => `  warning: ${warning}`),
  ].join('\n');
}

async function tasksOf(client: HttpClient, id: number): Promise<Task[]> {
  const all: Task[] = [];
  for (let page = 1; ; page++) {
    const { count, tasks } = await client.call(runnerService, 'listTasks', { id, page });
    all.push(...tasks);
    if (all.length >= count || tasks.length === 0) return all;
  }
}

/** Shows a pipeline's progress until it ends, and throws unless it completed. */
export async function followPipeline(
  client: HttpClient,
  id: number,
  names: BlueprintNames,
  signal: AbortSignal,
): Promise<void> {
  const { status, message } = await watchPipeline(client, id, names, signal);
  if (status !== 'TASK_COMPLETED') throw new Error(message);
}

/** Shows a pipeline's progress, and gives it once it has ended in any way. */
export async function watchPipeline(
  client: HttpClient,
  id: number,
  names: BlueprintNames,
  signal?: AbortSignal,
): Promise<Run> {
  const line = new StatusLine();
  const reported = new Set<number>();
  try {
    for (;;) {
      const pipeline = await client.call(runnerService, 'getPipeline', { id });
      const tasks = await tasksOf(client, id);
      for (const task of tasks.filter((task) => hasOutcome(task) && !reported.has(task.id))) {
        reported.add(task.id);
        line.print(`[${reported.size}/${pipeline.totalTasks}] ${outcomeOf(task, names)}`);
      }
      if (hasEnded(pipeline.status)) return { ...pipeline, tasks };
      const running = tasks.filter(({ status }) => status === 'TASK_RUNNING');
      line.show(running.map((task) => activityOf(task, names)).join(', ') || 'Waiting');
      await setTimeout(POLL_MS);
      signal?.throwIfAborted();
    }
  } finally {
    line.show('');
  }
}
