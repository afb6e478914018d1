import { CONTROLS, counted, type Finding, type PipelineSummary } from '@leadline/contracts';

export function metricsFinding(enabled: string[]): Finding {
  if (enabled.length > 0) return { found: `Enabled: ${enabled.join(', ')}.` };
  return {
    found: 'No metric is enabled.',
    fix: "Enable a metric in the project's settings.",
    controls: [CONTROLS.metrics],
  };
}

export function scopesFinding(count: number): Finding {
  if (count > 0) return { found: `The project has ${counted(count, 'scope')}.` };
  return {
    found: 'The project has no scopes.',
    fix: 'Add a repository, a board, a CI job or a webhook connection.',
    controls: [CONTROLS.scopes],
  };
}

export function lastSyncFinding(sync: PipelineSummary | undefined): Finding {
  if (!sync)
    return { found: 'The project has never been synced.', fix: 'Sync the project.', controls: [CONTROLS.sync] };
  const run = `run ${sync.id}, at ${sync.finishedAt ?? sync.createdAt}`;
  // A tool's or git's own words may quote a URL whole.
  const cause = sync.message.replace(/(:\/\/)\S*@/g, '$1');
  const fix = `Fix the cause, then sync again. Run ${sync.id} lists each task's outcome.`;
  const controls: Finding['controls'] = [{ kind: 'run', id: sync.id }, CONTROLS.sync];
  switch (sync.status) {
    case 'TASK_COMPLETED':
      return { found: `The last sync completed (${run}).` };
    case 'TASK_FAILED':
      return { found: `The last sync failed (${run}): ${cause}`, fix, controls };
    case 'TASK_PARTIAL':
      return { found: `The last sync was partial (${run}), because a task failed: ${cause}`, fix, controls };
    case 'TASK_CANCELLED':
      return {
        found: `The last sync was cancelled (${run}).`,
        fix: 'Sync again, to collect what it left.',
        controls: [CONTROLS.sync],
        optional: true,
      };
    case 'TASK_CREATED':
    case 'TASK_RUNNING':
      return {
        found: `A sync is under way (${run}), with ${sync.finishedTasks} of ${counted(sync.totalTasks, 'task')} done.`,
      };
  }
}

export function unanswered(service: string, cause: string): Finding {
  return {
    found: `This could not be checked: ${cause}.`,
    fix: `Make sure that ${service} is running, and read its log.`,
  };
}
