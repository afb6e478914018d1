import { isDeepStrictEqual } from 'node:util';
import { hasEnded, type PipelineSummary } from '@leadline/contracts';
import type { UpgradeRun, Versions } from './rule-versions.entity';

/** How long to wait before each rerun of a failed run. After the last, the next sync applies the rules. */
const RERUN_SECONDS = [2, 60, 600, 3600];

/** What to do about a run that applies new rules. `pipeline` is absent once the runner has deleted it. */
export function followUp(
  run: UpgradeRun,
  pipeline: Pick<PipelineSummary, 'status' | 'finishedAt'> | undefined,
  current: Versions,
  now: number,
): 'wait' | 'markApplied' | 'startOver' | 'rerun' {
  if (!pipeline) return 'startOver';
  const { status, finishedAt } = pipeline;
  if (!hasEnded(status)) return 'wait';
  const delaySeconds = RERUN_SECONDS[run.reruns];
  if (status === 'TASK_COMPLETED' || status === 'TASK_CANCELLED' || delaySeconds === undefined) return 'markApplied';
  // Rules that are newer still need not wait for a rerun, and may be what fixes it.
  if (!isDeepStrictEqual(current, run.versions)) return 'startOver';
  return now < Date.parse(finishedAt ?? '') + delaySeconds * 1000 ? 'wait' : 'rerun';
}
