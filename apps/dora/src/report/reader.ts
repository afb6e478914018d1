import { projectService, runnerService, type ProjectState, type SyncFailure } from '@leadline/contracts';
import { Database, type Store } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { Bus } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { enablesDora } from '../settings';
import { projectTable, type ProjectRow } from '../results/tables';
import { currentStateOf, type CurrentState } from './caveats';

/** One project's results at one moment. */
export interface Snapshot {
  store: Store;
  isEnabled: boolean;
  /** Null where there is nothing to serve. Queries then ask for the project id null, which no row has. */
  project: Pick<ProjectRow, 'id' | 'computedAt'> | null;
}

type Identity = Omit<ProjectState, 'scopes'>;

@Injectable()
export class ResultsReader {
  constructor(
    private readonly database: Database,
    private readonly bus: Bus,
    private readonly lake: Lake,
  ) {}

  identify(name: string): Promise<Identity> {
    return this.bus.call(projectService, 'identify', { name });
  }

  read<Result>({ project, metrics }: Identity, work: (snapshot: Snapshot) => Promise<Result>): Promise<Result> {
    const isEnabled = enablesDora(metrics);
    return this.database.snapshot(async (store) => {
      const computed = isEnabled ? await store.em.findOne(projectTable, project.id, { fields: ['computedAt'] }) : null;
      return work({ store, isEnabled, project: computed });
    });
  }

  /** Null also while the runner is down, which must not fail a report. */
  syncFailure({ project }: Identity): Promise<SyncFailure | null> {
    return this.bus.call(runnerService, 'getSyncFailure', { projectId: project.id }).catch(() => null);
  }

  async current({ project: { id } }: Identity): Promise<CurrentState> {
    const state = await this.bus.call(projectService, 'describe', { id });
    const [notices, [lastSync]] = await Promise.all([
      this.lake.notices.of(state.scopes.map(({ rowId }) => rowId)),
      // A report must not fail for want of the runner.
      this.bus.call(runnerService, 'lastSyncs', { projectIds: [id] }).catch(() => []),
    ]);
    return currentStateOf(state, lastSync, notices);
  }
}
