import { readableDuration, type PipelineSummary, type Trigger } from '@leadline/contracts';

const TRIGGERS: Record<Trigger, string> = {
  manual: 'Sync',
  schedule: 'Scheduled sync',
  change: 'Recalculation after a change',
  delivery: 'Recalculation after a webhook',
  data: 'Recalculation after a shared scope was synced',
  rules: 'Recalculation under edited rules',
  correction: 'Recalculation after a correction',
  upgrade: 'Recalculation after an upgrade',
};

export function kindOf({ trigger, fullSync, skipCollectors }: PipelineSummary): string {
  if (skipCollectors && trigger !== 'upgrade') return 'Rules applied again';
  return fullSync ? 'Full sync' : TRIGGERS[trigger];
}

export function durationOf({ beganAt, finishedAt }: Pick<PipelineSummary, 'beganAt' | 'finishedAt'>): string | null {
  if (!beganAt || !finishedAt) return null;
  const seconds = (Date.parse(finishedAt) - Date.parse(beganAt)) / 1000;
  return seconds < 1 ? 'under 1 s' : readableDuration(seconds);
}

const WHILE_RUNNING_MS = 1000;
// A schedule, a webhook or a colleague may start a run at any time.
const WHILE_IDLE_MS = 5000;

export function pollingInterval(runs: { finishedAt: string | null }[] = []): number {
  return runs.some(({ finishedAt }) => !finishedAt) ? WHILE_RUNNING_MS : WHILE_IDLE_MS;
}
