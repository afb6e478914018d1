import {
  projectService,
  runnerService,
  type DoraApi,
  type DoraOverview,
  type Input,
  type PipelineSummary,
  type ProjectSearch,
} from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake, type Notice } from '@leadline/lake';
import { Bus } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { caveatsOf, currentStateOf } from './caveats';
import { readGapsOfMany, type Gaps } from './gaps';
import { knownPage, readOverview, type Listed } from './overview';
import { windowBefore, windowOf, windowView, type Window } from './window';

// With their scopes, they must fit one NATS message.
const PROJECTS_PER_REQUEST = 250;

@Controller()
export class OverviewController {
  constructor(
    private readonly database: Database,
    private readonly bus: Bus,
    private readonly lake: Lake,
  ) {}

  @MessagePattern('getOverview')
  async getOverview({ keyword, caller, ...query }: Input<DoraApi['getOverview']>): Promise<DoraOverview> {
    const now = new Date();
    const window = windowOf(query, now);
    const projects = await this.matching({ keyword, caller });
    const known = knownPage(projects, query);
    const [{ totals, page }, early] = await Promise.all([
      this.database.snapshot((store) => readOverview(store, projects, window, query, now)),
      known && this.readStatus(known, window),
    ]);
    const [gapsById, syncs, notices] =
      early ??
      (await this.readStatus(
        page.map(({ state }) => state),
        window,
      ));
    const lastSyncs = new Map(syncs.map((sync) => [sync.blueprintId, sync]));
    return {
      count: projects.length,
      window: windowView(window),
      previousWindow: windowView(windowBefore(window)),
      totals,
      projects: page.map(({ state, evidence, ...numbers }) => {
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

  /** In order of name. By id, since a project that is added meanwhile moves another onto the next page too. */
  private async matching(search: Pick<ProjectSearch, 'keyword' | 'caller'>): Promise<Listed[]> {
    const found = new Map<number, Listed>();
    for (let [page, count] = [0, 1]; page * PROJECTS_PER_REQUEST < count;) {
      const answer = await this.bus.call(projectService, 'identifyMany', {
        ...search,
        page: ++page,
        pageSize: PROJECTS_PER_REQUEST,
      });
      for (const state of answer.projects) found.set(state.project.id, state);
      ({ count } = answer);
    }
    return [...found.values()];
  }

  /** What caveats need. Outside the snapshot of the numbers, so that both can be read at the same time. */
  private readStatus(projects: Listed[], window: Window): Promise<[Map<number, Gaps>, PipelineSummary[], Notice[]]> {
    const projectIds = projects.map(({ project }) => project.id);
    return Promise.all([
      readGapsOfMany(this.database, projectIds, window),
      this.bus.call(runnerService, 'lastSyncs', { projectIds }),
      this.lake.notices.of(projects.flatMap(({ scopes }) => scopes.map(({ rowId }) => rowId))),
    ]);
  }
}
