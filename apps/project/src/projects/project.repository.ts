import {
  Failure,
  groupBy,
  pageWindow,
  type BlueprintConnection,
  type MetricSetting,
  type ProjectSearch,
} from '@leadline/contracts';
import { raw, type FilterQuery, type ObjectQuery } from '@mikro-orm/core';
import { EntityRepository, type EntityManager } from '@mikro-orm/postgresql';
import { Blueprint } from '../blueprints/blueprint.entity';
import { ProjectMetric } from '../metrics/project-metric.entity';
import { Project } from './project.entity';
import type { ProjectIdentity } from './views';

/** A project is known by its name, or by its blueprint's id. */
export type ProjectKey = { name: string } | { id: number };

/** In one statement, so that a rename cannot come between the parts. */
const WHOLE = { populate: ['blueprint', 'metrics'], strategy: 'joined' } as const;

function matching({ keyword = '', caller }: ProjectSearch): ObjectQuery<Project> {
  return {
    name: { $ilike: `%${keyword.replace(/[\\%_]/g, '\\$&')}%` },
    ...(caller?.projectIds && { blueprint: { id: { $in: caller.projectIds } } }),
  };
}

function byName(): Record<string, 'asc'> {
  return { [raw((alias) => `lower(${alias}.name)`)]: 'asc', name: 'asc' };
}

interface IdentityRow
  extends Pick<Project, 'name' | 'description'>, Pick<Blueprint, 'id' | 'revision' | 'dataRevision'> {
  dataChangedAt: string | null;
}

/** Each project comes with its blueprint and its metric settings. */
export class ProjectRepository extends EntityRepository<Project> {
  constructor(em: EntityManager) {
    super(em, Project);
  }

  get(key: ProjectKey): Promise<Project> {
    const [where, which] =
      'id' in key
        ? [{ blueprint: { id: key.id } }, `with blueprint ${key.id}`]
        : [{ name: key.name }, `named "${key.name}"`];
    return this.findOneOrFail(where, {
      ...WHOLE,
      failHandler: () => new Failure('notFound', `There is no project ${which}`),
    });
  }

  /** Call it in a snapshot: the page and its metric settings take a statement each. */
  search(search: ProjectSearch): Promise<[Project[], number]> {
    return this.findAndCount(matching(search), {
      ...WHOLE,
      ...pageWindow(search),
      strategy: 'balanced',
      orderBy: byName(),
    });
  }

  /** The same page as plain rows, since making entities of hundreds of projects would be most of the work. */
  async searchIdentities(search: ProjectSearch): Promise<[ProjectIdentity[], number]> {
    const { limit, offset } = pageWindow(search);
    const [rows, count] = await Promise.all([
      this.qb('p')
        .join('p.blueprint', 'b')
        .select(['p.name', 'p.description', 'b.id', 'b.revision'])
        .addSelect(raw('b.data_revision as "dataRevision", to_json(b.data_changed_at) as "dataChangedAt"'))
        .where(matching(search))
        .orderBy(byName())
        .limit(limit, offset)
        .execute<IdentityRow[]>('all', false),
      this.count(matching(search)),
    ]);
    const metrics = await this.em
      .qb(ProjectMetric)
      .where({ project: rows.map(({ name }) => name) })
      .execute<(MetricSetting & { project: string })[]>();
    const metricsOf = groupBy(metrics, ({ project }) => project);
    const identities = rows.map(({ name, description, dataChangedAt, ...blueprint }) => ({
      name,
      description,
      blueprint: { ...blueprint, dataChangedAt: dataChangedAt === null ? null : new Date(dataChangedAt) },
      metrics: metricsOf.get(name) ?? [],
    }));
    return [identities, count];
  }

  dueAt(now: Date): Promise<Project[]> {
    return this.find(
      { blueprint: { nextRunAt: { $lte: now } } },
      { ...WHOLE, orderBy: { blueprint: { nextRunAt: 'asc' } } },
    );
  }

  /** The projects that hold a connection, or one scope of it. */
  using(held: { pluginName: string; connectionId: number; scopeId?: string }): Promise<ProjectName[]> {
    const { scopeId, ...connection } = held;
    const part = [{ ...connection, ...(scopeId && { scopes: [{ scopeId }] }) }];
    return this.names({ blueprint: { [raw('connections')]: { $contains: JSON.stringify(part) } } });
  }

  /** The projects that have any of these scopes of the lake. */
  withAnyScope(rowIds: string[]): Promise<ProjectName[]> {
    return this.names({ mapping: { $some: { rowId: rowIds } } });
  }

  /** Those that have been deleted are left out. */
  withIds(ids: number[]): Promise<ProjectName[]> {
    return this.names({ blueprint: { id: { $in: ids } } });
  }

  /** What these projects hold, or with null all projects. */
  async connectionsOf(ids: number[] | null): Promise<BlueprintConnection[]> {
    const blueprints = await this.em.find(Blueprint, ids ? { id: { $in: ids } } : {}, { fields: ['connections'] });
    return blueprints.flatMap(({ connections }) => connections);
  }

  async usedPlugins(): Promise<string[]> {
    const rows = await this.em.execute<{ plugin: string }[]>(
      `select plugin_name as plugin from project_metric_settings where enable
       union select jsonb_array_elements(connections) ->> 'pluginName' from blueprints`,
    );
    return rows.map(({ plugin }) => plugin);
  }

  /** Without the blueprints' connections, which may name thousands of scopes. */
  private async names(where: FilterQuery<Project>): Promise<ProjectName[]> {
    const found = await this.find(where, {
      fields: ['name', 'blueprint.id'],
      orderBy: { name: 'asc' },
      disableIdentityMap: true,
    });
    return found.map(({ name, blueprint }) => ({ id: blueprint.id, name }));
  }
}

export interface ProjectName {
  id: number;
  name: string;
}
