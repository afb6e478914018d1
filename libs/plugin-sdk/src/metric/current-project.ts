import { projectService, type ProjectState } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import type { TaskContext } from '../tasks/tasks';

@Injectable()
export class CurrentProjects {
  constructor(private readonly bus: Bus) {}

  /**
   * The project as it is now, which may not be as it was planned: a queued or repeated task must not bring back a removed
   * scope or an old setting. Its pipeline's project wins over `projectName`, which a rename may have outdated.
   */
  async of(task: TaskContext, projectName: string): Promise<ProjectState> {
    const id = task.projectId ?? (await this.bus.call(projectService, 'identify', { name: projectName })).project.id;
    return this.bus.call(projectService, 'describe', { id });
  }
}

/** `CurrentProjects.of`, for a task without a provider. */
export function currentProject(task: TaskContext, projectName: string): Promise<ProjectState> {
  return task.resolve(CurrentProjects).of(task, projectName);
}
