import { chunksOf, groupBy, type DomainScope } from '@leadline/contracts';
import { EntityRepository, type EntityManager } from '@mikro-orm/postgresql';
import type { MappingDifference } from '../projects/project-edit';
import { MappedScope } from './mapped-scope.entity';

const ROWS_PER_INSERT = 1000;

/** Reads and writes plain rows, since tracking 30,000 entities would take seconds. */
export class MappingRepository extends EntityRepository<MappedScope> {
  constructor(em: EntityManager) {
    super(em, MappedScope);
  }

  async scopesOf(project: string): Promise<DomainScope[]> {
    return (await this.scopesOfMany([project])).get(project) ?? [];
  }

  /** By the project's name. */
  async scopesOfMany(projects: string[]): Promise<Map<string, DomainScope[]>> {
    const rows = await this.qb()
      .where({ project: projects })
      .orderBy({ table: 'asc', rowId: 'asc' })
      .execute<(Omit<MappedScope, 'project'> & { project: string })[]>();
    const mappings = new Map(projects.map((name): [string, DomainScope[]] => [name, []]));
    for (const { project, table, rowId, filter } of rows) {
      mappings.get(project)?.push({ table, rowId, ...(filter && { filter }) });
    }
    return mappings;
  }

  /** Which of these repositories a project holds. */
  async reposAmong(project: string, repoIds: string[]): Promise<string[]> {
    return (await this.find({ project, table: 'repos', rowId: repoIds })).map(({ rowId }) => rowId);
  }

  async apply(project: string, { added, removed }: MappingDifference): Promise<void> {
    for (const [table, scopes] of groupBy(removed, (scope) => scope.table)) {
      await this.nativeDelete({ project, table, rowId: scopes.map(({ rowId }) => rowId) });
    }
    for (const scopes of chunksOf(added, ROWS_PER_INSERT)) {
      await this.insertMany(scopes.map(({ table, rowId, filter = null }) => ({ project, table, rowId, filter })));
    }
  }
}
