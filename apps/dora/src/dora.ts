import { doraService, name } from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import { currentProject, defineMetric, defineTasks, type TaskContext } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { calculateFromLake } from './calculation/from-lake';
import { Readiness, REQUIREMENTS } from './readiness/readiness';
import { OverviewController } from './report/overview.controller';
import { ResultsReader } from './report/reader';
import { ReportController } from './report/report.controller';
import { ProjectEvents } from './results/project-events';
import { Results } from './results/results';
import { doraSchema } from './results/tables';
import { doraSettings, RULES_VERSION, settingsOf } from './settings';

async function refreshResults(task: TaskContext, projectName: string): Promise<void> {
  const state = await currentProject(task, projectName);
  const results = task.resolve(Results);
  const checkpoint = task.sync.fullSync ? undefined : await results.checkpoint(state.project);
  const result = await calculateFromLake(task.resolve(Lake), state, settingsOf(state.metrics), checkpoint);
  task.signal.throwIfAborted();
  await results.replace(state, result);
}

const tasks = defineTasks({
  options: z.strictObject({ projectName: name }),
  lockKey: ({ projectName }, projectId) => `project/${projectId ?? projectName}`,
  open: ({ projectName }, task) => ({ projectName, task }),
  subtasks: [{ name: 'calculateMetrics', run: ({ task, projectName }) => refreshResults(task, projectName) }],
});

export const dora = defineMetric({
  name: 'dora',
  title: 'DORA metrics',
  rulesVersion: RULES_VERSION,
  isProjectMetric: true,
  runAfter: ['refdiff'],
  requiredDataEntities: Object.values(REQUIREMENTS),
  readiness: Readiness,
  settings: doraSettings,
  plan: ({ projectName }) => [[{ plugin: 'dora', subtasks: tasks.subtasksFor(), options: { projectName } }]],
  tasks,
  api: doraService.api,
  controllers: [ReportController, OverviewController],
  providers: [ResultsReader, Results, ProjectEvents],
  schema: doraSchema,
});
