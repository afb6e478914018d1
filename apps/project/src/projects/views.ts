import type * as contracts from '@leadline/contracts';
import { inPluginOrder, type ProjectSettings } from './project-edit';
import type { Project } from './project.entity';

/** The parts of a project by which other services know it. */
export interface ProjectIdentity extends Pick<Project, 'name' | 'description'> {
  blueprint: Pick<Project['blueprint'], 'id' | 'revision' | 'dataRevision' | 'dataChangedAt'>;
  metrics: Iterable<contracts.MetricSetting>;
}

function metricsOf(metrics: ProjectIdentity['metrics']): contracts.MetricSetting[] {
  return inPluginOrder(
    Array.from(metrics, ({ pluginName, pluginOption, enable }) => ({ pluginName, pluginOption, enable })),
  );
}

export function settingsOf({ name, description, metrics, blueprint }: Project): ProjectSettings {
  const { cronConfig, isManual, enable, skipOnFail, timeAfter, connections } = blueprint;
  return {
    name,
    description,
    metrics: metricsOf(metrics),
    blueprint: { cronConfig, isManual, enable, skipOnFail, timeAfter: timeAfter?.toISOString() ?? null, connections },
  };
}

export function refOf({ name, blueprint: { id, revision } }: ProjectIdentity): contracts.ProjectRef {
  return { id, name, revision };
}

/** How other services know a project, without its scopes. */
export function identityOf(project: ProjectIdentity): Omit<contracts.ProjectState, 'scopes'> {
  const { dataRevision: revision, dataChangedAt } = project.blueprint;
  return {
    project: refOf(project),
    metrics: metricsOf(project.metrics),
    ...(dataChangedAt && { data: { revision, changedAt: dataChangedAt.toISOString() } }),
  };
}

export function blueprintView(project: Project): contracts.Blueprint {
  const { id, nextRunAt } = project.blueprint;
  return {
    id,
    projectName: project.name,
    ...settingsOf(project).blueprint,
    nextRunAt: nextRunAt?.toISOString() ?? null,
  };
}

export function projectView(project: Project): contracts.Project {
  return {
    ...settingsOf(project),
    blueprint: blueprintView(project),
    createdAt: project.createdAt.toISOString(),
    updatedAt: project.updatedAt.toISOString(),
  };
}
