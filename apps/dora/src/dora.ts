import { doraService, name, suggestionService } from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import { CurrentProjects, defineMetric, defineTasks, type TaskContext } from '@leadline/plugin-sdk';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { calculateFromLake } from './calculation/from-lake';
import { Corrections } from './corrections/corrections';
import { CorrectionsModule } from './corrections/corrections.module';
import { Readiness, REQUIREMENTS } from './readiness/readiness';
import { ReportModule } from './report/report.module';
import { Results } from './results/results';
import { ResultsModule } from './results/results.module';
import { doraSchema } from './results/tables';
import { doraSettings, RULES_VERSION, settingsOf } from './settings';
import { SuggestionsModule } from './suggestions/suggestions.module';

@Injectable()
class Calculator {
  constructor(
    private readonly projects: CurrentProjects,
    private readonly lake: Lake,
    private readonly results: Results,
    private readonly corrections: Corrections,
  ) {}

  async calculate(task: TaskContext, projectName: string): Promise<void> {
    const state = await this.projects.of(task, projectName);
    const checkpoint = task.sync.fullSync ? undefined : await this.results.checkpoint(state.project);
    // After the state: a correction raises the revision of its data, so results of that revision must include it.
    const corrections = await this.corrections.all(state.project.id);
    const result = await calculateFromLake(this.lake, state, settingsOf(state.metrics), checkpoint, corrections);
    task.signal.throwIfAborted();
    await this.results.replace(state, result);
  }
}

const tasks = defineTasks({
  options: z.strictObject({ projectName: name }),
  lockKey: ({ projectName }, projectId) => `project/${projectId ?? projectName}`,
  provider: Calculator,
  open: ({ projectName }, task, calculator) => ({ projectName, task, calculator }),
  subtasks: [
    { name: 'calculateMetrics', run: ({ projectName, task, calculator }) => calculator.calculate(task, projectName) },
  ],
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
  api: { ...doraService.api, ...suggestionService.api },
  imports: [CorrectionsModule, ResultsModule, ReportModule, SuggestionsModule],
  schema: doraSchema,
});
