import { isDeepStrictEqual } from 'node:util';
import { Failure, projectService, type ProjectRef, type ProjectState } from '@leadline/contracts';
import { Database, type Store } from '@leadline/database';
import { Bus } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { dropCorrections, storeOutcomes } from '../corrections/outcomes';
import { enablesDora } from '../settings';
import { replaceDeployments } from './replace-deployments';
import type { Checkpoint, DoraResult } from './result';
import {
  deletedProjectTable,
  incidentTable,
  projectTable,
  repositoryTable,
  unshippedTable,
  waitingTable,
} from './tables';

/** The only writer of the results. A project's writes take turns, and each is one transaction. */
@Injectable()
export class Results {
  constructor(
    private readonly database: Database,
    private readonly bus: Bus,
  ) {}

  async checkpoint({ id }: ProjectRef): Promise<Checkpoint | undefined> {
    return (await this.database.em.findOne(projectTable, id))?.checkpoint ?? undefined;
  }

  /** `state` is what the result was calculated from. Stores nothing for a project that has been deleted since. */
  async replace(state: ProjectState, result: DoraResult): Promise<void> {
    const { id } = state.project;
    const { checkpoint, reused } = result;
    const evidence = { ...result.evidence, dataRevision: state.data?.revision };
    const isFirst = await this.exclusively(id, async (store) => {
      if (await store.em.findOne(deletedProjectTable, id)) return false;
      const stored = await store.em.findOne(projectTable, id);
      if (reused && !isDeepStrictEqual(reused.checkpoint, stored?.checkpoint)) {
        throw new Failure('conflict', "Another calculation changed the project's results meanwhile: run it again");
      }
      const { name, revision, isEnabled } =
        stored && stored.revision > state.project.revision ? stored : detailsOf(state);
      await store.upsert(projectTable, [
        { id, name, revision, isEnabled, computedAt: new Date(), evidence, checkpoint },
      ]);
      await replaceDeployments(store, id, result);
      await replaceLists(store, id, result);
      await storeOutcomes(store, id, result.corrections);
      return !stored;
    });
    // An event that came during the first calculation found no row to update.
    if (isFirst) await this.updateDetails(state.project);
  }

  /** Stores the project's name and whether dora is enabled on it. It asks for them, since events come in any order. */
  async updateDetails({ id }: ProjectRef): Promise<void> {
    const state = await this.bus.call(projectService, 'describe', { id }).catch((error: unknown) => {
      if (error instanceof Failure && error.kind === 'notFound') return undefined;
      throw error;
    });
    if (!state) return;
    await this.exclusively(id, (store) =>
      store.em.nativeUpdate(projectTable, { id, revision: { $lte: state.project.revision } }, detailsOf(state)),
    );
  }

  drop({ id }: ProjectRef): Promise<void> {
    return this.exclusively(id, async (store) => {
      await store.upsert(deletedProjectTable, [{ id }]);
      await dropCorrections(store, id);
      for (const table of ['changes', 'deployments', 'months', 'incidents', 'repositories', 'unshipped', 'waiting']) {
        await store.query(`delete from ${table} where project_id = $1`, [id]);
      }
      await store.em.nativeDelete(projectTable, { id });
    });
  }

  private exclusively<Result>(projectId: number, write: (store: Store) => Promise<Result>): Promise<Result> {
    return this.database.transaction(async (store) => {
      await store.lock('dora results', projectId);
      return write(store);
    });
  }
}

function detailsOf({ project, metrics }: ProjectState): { name: string; revision: number; isEnabled: boolean } {
  return { name: project.name, revision: project.revision, isEnabled: enablesDora(metrics) };
}

async function replaceLists(store: Store, projectId: number, result: DoraResult): Promise<void> {
  const { incidents, repositories, unshipped, waiting, reused } = result;
  const own = <Row>(rows: Row[]): (Row & { projectId: number })[] => rows.map((row) => ({ ...row, projectId }));
  const keepOnly = (
    table: string,
    rows: { id: string }[],
    condition = 'true',
    ...values: unknown[]
  ): Promise<unknown> =>
    store.query(`delete from ${table} where project_id = $1 and id <> all($2) and ${condition}`, [
      projectId,
      rows.map(({ id }) => id),
      ...values,
    ]);
  await store.upsert(incidentTable, own(incidents.map((incident) => ({ dismissed: false, ...incident }))));
  await keepOnly('incidents', incidents);
  await store.upsert(repositoryTable, own(repositories));
  await keepOnly('repositories', repositories);
  await store.upsert(unshippedTable, own(unshipped));
  await keepOnly('unshipped', unshipped, '($3::text[] is null or sha = any($3))', reused?.rereadShas);
  await store.upsert(waitingTable, own(waiting.map((change) => ({ excluded: false, ...change }))));
  await keepOnly('waiting', waiting, '($3::text[] is null or sha is null or sha = any($3))', reused?.rereadShas);
}
