import { isDeepStrictEqual } from 'node:util';
import {
  Failure,
  plannerService,
  type DomainScope,
  type MetricSetting,
  type Output,
  type PipelinePlan,
  type PlannerApi,
  type ProjectChanges,
} from '@leadline/contracts';
import { Database, inTransaction, isDuplicate } from '@leadline/database';
import { Bus, PluginDirectory } from '@leadline/messaging';
import { Outbox } from '@leadline/outbox';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Injectable } from '@nestjs/common';
import { Blueprint } from '../blueprints/blueprint.entity';
import { MappingRepository } from '../mapping/mapping.repository';
import { ProjectMetric } from '../metrics/project-metric.entity';
import { RuleVersions, versionsOf } from '../upgrades/rule-versions.entity';
import {
  defaultSettings,
  eventsOf,
  mappingDifference,
  needsChecking,
  nextRun,
  nextRunAfterEdit,
  withChanges,
  type ProjectSettings,
} from './project-edit';
import { Project } from './project.entity';
import { ProjectRepository, type ProjectKey } from './project.repository';
import { refOf, settingsOf } from './views';

/**
 * Every write of a project. It asks the planner first, with no transaction open. Then it saves settings, mapping and
 * events in one transaction, unless the project's revision has moved meanwhile, in which case it starts again.
 */
@Injectable()
export class ProjectEditor {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly directory: PluginDirectory,
    private readonly bus: Bus,
  ) {}

  create(changes: ProjectChanges & { name: string }): Promise<Project> {
    const blank = defaultSettings(changes.name);
    const settings = withChanges(blank, changes);
    return this.write(async (em) => {
      if (await em.count(Project, { name: settings.name })) throw nameIsTaken();
      const applied = versionsOf(await this.directory.list());
      const scopes = (await this.check(blank, settings)) ?? [];
      const now = new Date();
      const project = em.create(
        Project,
        { name: settings.name, description: settings.description, createdAt: now, updatedAt: now },
        { partial: true },
      );
      const blueprint = em.create(Blueprint, {
        ...columnsOf(settings),
        project,
        revision: 1,
        nextRunAt: nextRun(settings.blueprint, now),
      });
      // A new project has no numbers that older rules could have made.
      em.create(RuleVersions, { blueprint, applied });
      await inTransaction(em, async () => {
        await em.flush();
        await this.saveParts(em, project, settings, scopes);
      });
      return project;
    });
  }

  /** `change` may be called more than once, each time with the settings as they are then. */
  update(key: ProjectKey, change: (current: ProjectSettings) => ProjectChanges): Promise<Project> {
    return this.write(async (em) => {
      const project = await new ProjectRepository(em).get(key);
      const before = settingsOf(project);
      const after = withChanges(before, change(before));
      return isDeepStrictEqual(after, before)
        ? project
        : this.save(em, project, after, await this.check(before, after));
    });
  }

  /** Plans for a sync. The mapping follows, since a scope config may have changed its entities meanwhile. */
  replan(key: ProjectKey): Promise<{ project: Project; plan: PipelinePlan }> {
    return this.write(async (em) => {
      const project = await new ProjectRepository(em).get(key);
      const settings = settingsOf(project);
      const { plan, scopes } = await this.plan(settings);
      const { added, removed } = mappingDifference(await new MappingRepository(em).scopesOf(project.name), scopes);
      return {
        project: added.length + removed.length > 0 ? await this.save(em, project, settings, scopes) : project,
        plan,
      };
    });
  }

  delete(key: ProjectKey): Promise<Project> {
    return this.write(async (em) => {
      const project = await new ProjectRepository(em).get(key);
      await this.atNextRevision(em, project, async () => {
        await em.nativeDelete(Project, { name: project.name });
        this.outbox.add(em, { type: 'ProjectDeleted', data: { project: refOf(project) } });
      });
      return project;
    });
  }

  plan({ name, metrics, blueprint }: ProjectSettings): Promise<Output<PlannerApi['plan']>> {
    const { connections, skipOnFail, timeAfter } = blueprint;
    return this.bus.call(plannerService, 'plan', { projectName: name, metrics, connections, skipOnFail, timeAfter });
  }

  /** Refuses what a plugin would not accept. Gives the project's scopes, if they may have changed. */
  private async check(before: ProjectSettings, after: ProjectSettings): Promise<DomainScope[] | undefined> {
    const { metrics, plan } = needsChecking(before, after);
    if (metrics.length > 0) await this.bus.call(plannerService, 'checkSettings', { metrics });
    return plan ? (await this.plan(after)).scopes : undefined;
  }

  private save(em: EntityManager, project: Project, after: ProjectSettings, scopes?: DomainScope[]): Promise<Project> {
    const { blueprint } = project;
    const now = new Date();
    const updatedAt = isDeepStrictEqual(after, settingsOf(project)) ? project.updatedAt : now;
    Object.assign(blueprint, { ...columnsOf(after), nextRunAt: nextRunAfterEdit(blueprint, after.blueprint, now) });
    return this.atNextRevision(em, project, async () => {
      Object.assign(project, { description: after.description, updatedAt });
      await this.saveParts(em, project, after, scopes);
      if (after.name === project.name) return project;
      // The unit of work cannot change a primary key.
      await em.flush();
      await em.nativeUpdate(Project, { name: project.name }, { name: after.name });
      return new ProjectRepository(em.fork({ keepTransactionContext: true })).get({ id: blueprint.id });
    });
  }

  /** Saves the metric settings and the mapping, with the events that tell what has changed. */
  private async saveParts(
    em: EntityManager,
    project: Project,
    after: ProjectSettings,
    planned?: DomainScope[],
  ): Promise<void> {
    const mapping = new MappingRepository(em);
    const mapped = await mapping.scopesOf(project.name);
    const scopes = planned ?? mapped;
    const difference = mappingDifference(mapped, scopes);
    const state = { project: { ...refOf(project), name: after.name }, metrics: after.metrics, scopes };
    for (const event of eventsOf(settingsOf(project), state, difference)) this.outbox.add(em, event);
    setMetrics(em, project, after.metrics);
    await mapping.apply(project.name, difference);
  }

  /** The version check comes first. It also locks the blueprint, so no other edit can come between the later writes. */
  private atNextRevision<Result>(
    em: EntityManager,
    { blueprint }: Project,
    work: () => Promise<Result>,
  ): Promise<Result> {
    blueprint.revision++;
    return inTransaction(em, async () => {
      await em.flush();
      return work();
    });
  }

  private async write<Result>(change: (em: EntityManager) => Promise<Result>): Promise<Result> {
    const result = await this.database.edit(change).catch((error: unknown) => {
      throw isDuplicate(error) ? nameIsTaken() : error;
    });
    this.outbox.wake();
    return result;
  }
}

function columnsOf({
  blueprint,
}: ProjectSettings): Omit<ProjectSettings['blueprint'], 'timeAfter'> & { timeAfter: Date | null } {
  return { ...blueprint, timeAfter: blueprint.timeAfter === null ? null : new Date(blueprint.timeAfter) };
}

function setMetrics(em: EntityManager, project: Project, settings: MetricSetting[]): void {
  const kept = settings.map((setting) => {
    const stored = project.metrics.find(({ pluginName }) => pluginName === setting.pluginName);
    return stored ? Object.assign(stored, setting) : em.create(ProjectMetric, { ...setting, project });
  });
  project.metrics.set(kept);
}

function nameIsTaken(): Failure {
  const message = 'a project with this name already exists';
  return new Failure('conflict', `name: ${message}`, [{ field: 'name', message }]);
}
