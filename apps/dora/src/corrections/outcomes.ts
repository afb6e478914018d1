import type { Store } from '@leadline/database';
import type { CorrectionOutcome } from '../results/result';
import { CorrectionEntity } from './correction.entity';

// Only the stored rows can tell whether a change exists, since a calculation may have reused it unread.
const STORE_OUTCOMES = `
  update corrections set row_id = "rowId", status = case
    when kind = 'change'
      and not exists (select from changes where project_id = $1 and id = record_id)
      and not exists (select from waiting where project_id = $1 and id = record_id)
    then 'recordMissing' else outcome.status end
  from json_to_recordset($2) as outcome (id int, status text, "rowId" text)
  where project_id = $1 and corrections.id = outcome.id`;

/** Call it after the results are written. A correction that was made during the calculation stays pending. */
export async function storeOutcomes(store: Store, projectId: number, outcomes: CorrectionOutcome[]): Promise<void> {
  if (outcomes.length > 0) await store.query(STORE_OUTCOMES, [projectId, JSON.stringify(outcomes)]);
}

/** Not the lock of the results, which a large project's calculation holds for longer than a user would wait. */
export function lockCorrections(store: Store, projectId: number): Promise<void> {
  return store.lock('dora corrections', projectId);
}

export async function dropCorrections(store: Store, projectId: number): Promise<void> {
  await lockCorrections(store, projectId);
  await store.em.nativeDelete(CorrectionEntity, { projectId });
}
