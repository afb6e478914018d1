import { Database } from '@leadline/database';
import { ProjectGauges, type ProjectGauge } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';

@Injectable()
export class SyncGauges extends ProjectGauges {
  /** One small query, so every scrape may make it. */
  protected readonly maxAgeMs = 0;

  constructor(private readonly database: Database) {
    super();
  }

  protected async read(): Promise<ProjectGauge[]> {
    const projects = await this.database.query<{ name: string; succeededAt: Date | null; isFailing: boolean }>(
      `select name, succeeded_at as "succeededAt", failure is not null as "isFailing"
       from sync_states join projects on id = project_id where name is not null order by id`,
    );
    return [
      {
        name: 'last_successful_sync_timestamp_seconds',
        help: 'When the last successful sync ended',
        values: projects.map(({ name, succeededAt }) => [name, succeededAt && succeededAt.getTime() / 1000]),
      },
      {
        name: 'sync_failing',
        help: '1 from a failed or partial sync until one succeeds',
        values: projects.map(({ name, isFailing }) => [name, Number(isFailing)]),
      },
    ];
  }
}
