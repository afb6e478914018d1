import { name, tagComparison, text, type EventData } from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import { CurrentProjects, defineMetric, defineTasks, type TaskContext } from '@leadline/plugin-sdk';
import { Controller, Injectable } from '@nestjs/common';
import { EventPattern } from '@nestjs/microservices';
import { z } from 'zod';
import { Checkpoints, refdiffSchema } from './shipping/checkpoints';
import { traceProject } from './shipping/trace-project';
import { compareTags } from './tags/compare-tags';

// Not a union, whose errors would not name the wrong field.
const taskOptions = tagComparison
  .extend({ repoId: text().min(1).optional(), projectName: name.optional() })
  .transform(({ repoId, projectName, ...rule }, context) => {
    if (repoId && !projectName) return { repoId, rule };
    if (projectName && !repoId) return { projectName };
    context.addIssue({ code: 'custom', message: 'needs either repoId or projectName' });
    return z.NEVER;
  });

@Injectable()
class Differ {
  constructor(
    private readonly projects: CurrentProjects,
    private readonly lake: Lake,
    private readonly checkpoints: Checkpoints,
  ) {}

  async run(options: z.infer<typeof taskOptions>, task: TaskContext): Promise<void> {
    if (options.repoId !== undefined) return compareTags(this.lake, task, options.repoId, options.rule);
    return traceProject(this.lake, this.checkpoints, task, await this.projects.of(task, options.projectName));
  }
}

@Controller()
class ProjectsController {
  constructor(private readonly checkpoints: Checkpoints) {}

  @EventPattern('ProjectDeleted')
  projectDeleted({ project }: EventData<'ProjectDeleted'>): Promise<void> {
    return this.checkpoints.deleteProject(project.id);
  }
}

const tasks = defineTasks({
  options: taskOptions,
  lockKey: ({ repoId, projectName }, projectId) => repoId ?? `project/${projectId ?? projectName}`,
  provider: Differ,
  open: (options, task, differ) => ({ options, task, differ }),
  subtasks: [{ name: 'calculateCommitsDiff', run: ({ options, task, differ }) => differ.run(options, task) }],
});

export const refdiff = defineMetric({
  name: 'refdiff',
  title: 'Commits between tags and deployments',
  rulesVersion: 2,
  isProjectMetric: false,
  runAfter: [],
  requiredDataEntities: [{ model: 'commits', description: 'The commits of a repository', optional: false }],
  settings: z.strictObject({}),
  plan: ({ projectName }) => [[{ plugin: 'refdiff', subtasks: tasks.subtasksFor(), options: { projectName } }]],
  tasks,
  controllers: [ProjectsController],
  providers: [Checkpoints],
  schema: refdiffSchema,
});
