import { projectService, runnerService, type DoraApi, type DoraOverview, type Input } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { Bus } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { caveatsOf, currentStateOf } from './caveats';
import { readGapsOfMany } from './gaps';
import { readOverview } from './overview';
import { windowOf, windowView } from './window';

@Controller()
export class OverviewController {
  constructor(
    private readonly database: Database,
    private readonly bus: Bus,
    private readonly lake: Lake,
  ) {}

  @MessagePattern('getOverview')
  async getOverview({ keyword, page, pageSize, ...query }: Input<DoraApi['getOverview']>): Promise<DoraOverview> {
    const now = new Date();
    const window = windowOf(query, now);
    const { count, projects } = await this.bus.call(projectService, 'identifyMany', { keyword, page, pageSize });
    const projectIds = projects.map(({ project }) => project.id);
    const [[overviews, gapsById], syncs, notices] = await Promise.all([
      this.database.snapshot(
        async (store) =>
          [await readOverview(store, projects, window, now), await readGapsOfMany(store, projectIds, window)] as const,
      ),
      this.bus.call(runnerService, 'lastSyncs', { projectIds }),
      this.lake.notices.of(projects.flatMap(({ scopes }) => scopes.map(({ rowId }) => rowId))),
    ]);
    const lastSyncs = new Map(syncs.map((sync) => [sync.blueprintId, sync]));
    return {
      count,
      window: windowView(window),
      projects: overviews.map(({ state, evidence, ...numbers }) => {
        const { id, name } = state.project;
        const [gaps, lastSync] = [gapsById.get(id), lastSyncs.get(id)];
        return {
          name,
          description: state.description,
          blueprintId: id,
          ...numbers,
          caveats: evidence && gaps ? caveatsOf(window, evidence, gaps, currentStateOf(state, lastSync, notices)) : [],
          lastSync: lastSync ?? null,
        };
      }),
    };
  }
}
