import { Failure, pageWindow, type Paging } from '@leadline/contracts';
import { raw, type FilterQuery } from '@mikro-orm/core';
import { EntityRepository, type EntityManager } from '@mikro-orm/postgresql';
import { Project } from './project.entity';

/** A project is known by its name, or by its blueprint's id. */
export type ProjectKey = { name: string } | { id: number };

/** In one statement, so that a rename cannot come between the parts. */
const WHOLE = { populate: ['blueprint', 'metrics'], strategy: 'joined' } as const;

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
  search(paging: Paging, keyword = ''): Promise<[Project[], number]> {
    const matching = { name: { $ilike: `%${keyword.replace(/[\\%_]/g, '\\$&')}%` } };
    return this.findAndCount(matching, {
      ...WHOLE,
      ...pageWindow(paging),
      strategy: 'balanced',
      orderBy: { [raw((alias) => `lower(${alias}.name)`)]: 'asc', name: 'asc' },
    });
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

  /** None if it has been deleted. */
  withId(id: number): Promise<ProjectName[]> {
    return this.names({ blueprint: { id } });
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
