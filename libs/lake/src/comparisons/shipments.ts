import { isDeepStrictEqual } from 'node:util';
import type { Store } from '@leadline/database';
import { RAISE_WORK_MEM } from '../readers/each-row';
import {
  commitCopies,
  type Copy,
  deploymentRollbacks,
  shippedCommits,
  shippingTraces,
  type Rollback,
  type ShippedCommit,
  type Trace,
} from './tables';

const ROWS_PER_STATEMENT = 20_000;

export interface Shipping {
  commits: Iterable<ShippedCommit>;
  rollbacks: Rollback[];
  copies: Copy[];
  trace: Trace;
}

/** What each project's deployments shipped and rolled back. */
export class Shipments {
  constructor(private readonly store: Store) {}

  /** `confirm` runs under the lock that `drop` takes, and throws if the project is deleted. It must not call a service. */
  replace(projectId: number, shipping: Shipping, confirm: () => Promise<unknown>): Promise<void> {
    return this.locked(projectId, async (transaction) => {
      await confirm();
      await replaceCommits(transaction, projectId, shipping.commits);
      await deleteFrom(transaction, projectId, ['deployment_rollbacks', 'commit_copies']);
      await saveOtherRows(transaction, projectId, shipping);
    });
  }

  /** Adds what later deployments shipped, unless the stored trace has changed from `followed`. */
  extend(projectId: number, followed: Trace, shipping: Shipping): Promise<boolean> {
    return this.locked(projectId, async (transaction) => {
      if (!isDeepStrictEqual(await new Shipments(transaction).trace(projectId), followed)) return false;
      await transaction.upsert(
        shippedCommits,
        Array.from(shipping.commits, (commit) => ({ ...commit, projectId })),
      );
      await saveOtherRows(transaction, projectId, shipping);
      return true;
    });
  }

  drop(projectId: number): Promise<void> {
    const tables = ['shipped_commits', 'deployment_rollbacks', 'commit_copies', 'shipping_traces'];
    return this.locked(projectId, (transaction) => deleteFrom(transaction, projectId, tables));
  }

  async trace(projectId: number): Promise<Trace | undefined> {
    const [trace] = await this.store.query<Trace>(
      'select pass, revision, deployments from shipping_traces where project_id = $1',
      [projectId],
    );
    return trace;
  }

  rollbacks(projectId: number): Promise<Rollback[]> {
    return this.store.query<Rollback>(
      `select deployment_id as "deploymentId", rolled_back_id as "rolledBackId"
       from deployment_rollbacks where project_id = $1 order by deployment_id, rolled_back_id`,
      [projectId],
    );
  }

  async copies(projectId: number): Promise<Copy[]> {
    const rows = await this.store.query<{ commit_sha: string; copy_sha: string }>(
      'select commit_sha, copy_sha from commit_copies where project_id = $1 order by 1, 2',
      [projectId],
    );
    return rows.map((row) => [row.commit_sha, row.copy_sha]);
  }

  private locked<Result>(projectId: number, work: (transaction: Store) => Promise<Result>): Promise<Result> {
    return this.store.transaction(async (transaction) => {
      await transaction.lock('shipments', projectId);
      return work(transaction);
    });
  }
}

async function deleteFrom(transaction: Store, projectId: number, tables: string[]): Promise<void> {
  for (const table of tables) await transaction.query(`delete from ${table} where project_id = $1`, [projectId]);
}

/** All but the shipped commits. */
async function saveOtherRows(transaction: Store, projectId: number, shipping: Shipping): Promise<void> {
  await transaction.upsert(
    deploymentRollbacks,
    shipping.rollbacks.map((rollback) => ({ ...rollback, projectId })),
  );
  await transaction.upsert(
    commitCopies,
    shipping.copies.map(([commitSha, copySha]) => ({ projectId, commitSha, copySha })),
  );
  await transaction.upsert(shippingTraces, [{ ...shipping.trace, projectId }]);
}

/** A sync changes few of a project's rows, so all are staged and only the difference is written. */
async function replaceCommits(transaction: Store, projectId: number, commits: Iterable<ShippedCommit>): Promise<void> {
  await transaction.query(
    `create temporary table staged (commit_sha text collate "C", deployment_id text, in_baseline boolean) on commit drop`,
  );
  for (const batch of batches(commits)) {
    await transaction.query(
      `insert into staged
       select unnest(shas), "deploymentId", "inBaseline"
       from json_to_recordset($1) as (shas text[], "deploymentId" text, "inBaseline" boolean)`,
      [JSON.stringify(batch)],
    );
  }
  await transaction.query('analyze staged (commit_sha)');
  await transaction.query(RAISE_WORK_MEM);
  // Two statements, since an upsert takes twice as long for each row that it inserts.
  await transaction.query(
    `delete from shipped_commits stored
     where project_id = $1 and not exists (
       select from staged
       where (commit_sha, deployment_id, in_baseline) = (stored.commit_sha, stored.deployment_id, stored.in_baseline)
     )`,
    [projectId],
  );
  await transaction.query(
    `insert into shipped_commits (project_id, commit_sha, deployment_id, in_baseline)
     select $1, * from staged
     where not exists (select from shipped_commits where project_id = $1 and commit_sha = staged.commit_sha)
     order by commit_sha`,
    [projectId],
  );
}

/** Consecutive commits of one deployment are sent as one row, which is much less JSON. */
function* batches(commits: Iterable<ShippedCommit>): Generator<object[]> {
  const batch: (Omit<ShippedCommit, 'commitSha'> & { shas: string[] })[] = [];
  let count = 0;
  for (const { commitSha, deploymentId, inBaseline } of commits) {
    const last = batch.at(-1);
    if (last?.deploymentId === deploymentId && last.inBaseline === inBaseline) last.shas.push(commitSha);
    else batch.push({ deploymentId, inBaseline, shas: [commitSha] });
    if (++count % ROWS_PER_STATEMENT === 0) yield batch.splice(0);
  }
  yield batch;
}
