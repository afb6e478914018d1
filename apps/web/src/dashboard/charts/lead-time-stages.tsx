import { readableDuration, type DoraMetrics, type Stages } from '@leadline/contracts';
import { Group, Progress, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { RowsLink } from '../view/rows-link';
import { SERIES_COLOR, Panel } from './series-chart';

export const STAGES: { field: keyof Stages; name: string }[] = [
  { field: 'codingSeconds', name: 'Coding' },
  { field: 'waitingForReviewSeconds', name: 'Waiting for review' },
  { field: 'reviewSeconds', name: 'Review' },
  { field: 'waitingForDeploymentSeconds', name: 'Waiting for deployment' },
];

/** A bar each, not one stacked bar: medians need not add up to the lead time. */
function Bars({ stages }: { stages: Stages }): ReactNode {
  const longest = Math.max(1, ...Object.values(stages));
  return (
    <Stack gap="sm" fz="sm">
      {STAGES.map(({ field, name }) => (
        <div key={field}>
          <Group justify="space-between" mb={2}>
            {name}
            <RowsLink to={{ rows: 'changes', sort: 'slowest' }} c="inherit" fw={600}>
              {readableDuration(stages[field])}
            </RowsLink>
          </Group>
          <Progress aria-hidden value={(100 * stages[field]) / longest} color={SERIES_COLOR} />
        </div>
      ))}
    </Stack>
  );
}

export function LeadTimeStages({ leadTime: { stages, stagesReason } }: Pick<DoraMetrics, 'leadTime'>): ReactNode {
  return (
    <Panel title="Lead time by stage" note="Median of each stage" reason={stagesReason}>
      {stages && <Bars stages={stages} />}
    </Panel>
  );
}
