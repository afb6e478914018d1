import { name, tagComparison, text } from '@leadline/contracts';
import { currentProject, defineMetric, defineTasks } from '@leadline/plugin-sdk';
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

const tasks = defineTasks({
  options: taskOptions,
  lockKey: ({ repoId, projectName }, projectId) => repoId ?? `project/${projectId ?? projectName}`,
  open: (options, task) => ({ options, task }),
  subtasks: [
    {
      name: 'calculateCommitsDiff',
      run: async ({ options, task }) =>
        options.repoId === undefined
          ? traceProject(task, await currentProject(task, options.projectName))
          : compareTags(task, options.repoId, options.rule),
    },
  ],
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
  providers: [Checkpoints],
  schema: refdiffSchema,
});
