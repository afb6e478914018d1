import { readableDuration, type ChangeSort, type DoraMetrics, type DoraReport, type Stages } from '@leadline/contracts';
import { Group, Progress, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { RowsLink } from '../view/rows-link';
import classes from '../dashboard.module.css';
import { DURATIONS } from './axis';
import { SERIES_COLOR, Panel, SeriesChart } from './series-chart';

export const STAGES: { field: keyof Stages; name: string; sort: ChangeSort }[] = [
  { field: 'codingSeconds', name: 'Coding', sort: 'slowestCoding' },
  { field: 'waitingForReviewSeconds', name: 'Waiting for review', sort: 'slowestWaitingForReview' },
  { field: 'reviewSeconds', name: 'Review', sort: 'slowestReview' },
  { field: 'waitingForDeploymentSeconds', name: 'Waiting for deployment', sort: 'slowestWaitingForDeployment' },
];

/** A bar each, not one stacked bar: medians need not add up to the lead time. */
function Bars({ stages }: { stages: Stages }): ReactNode {
  const longest = Math.max(1, ...Object.values(stages));
  return (
    <Stack gap="sm" fz="sm">
      {STAGES.map(({ field, name, sort }) => (
        <div key={field}>
          <Group justify="space-between" mb={2}>
            {name}
            <RowsLink
              to={{ rows: 'changes', sort }}
              c="inherit"
              fw={600}
              title="Show the changes that were slowest in this stage"
            >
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

/** A chart each, since one stage may take minutes and the next one days. */
export function StageTrends({ report }: { report: DoraReport }): ReactNode {
  if (!report.leadTime.stages) return null;
  return (
    <div className={classes.stages}>
      {STAGES.map(({ field, name, sort }) => {
        const data = report.series.map(({ date, stages }) => ({ date, seconds: stages?.[field] ?? null }));
        return (
          <Panel key={field} title={`${name} trend`} note={<RowsLink to={{ rows: 'changes', sort }}>Slowest</RowsLink>}>
            <SeriesChart
              label={`${name} trend`}
              report={report}
              data={data}
              h={140}
              series={[{ name: 'seconds', label: name, color: SERIES_COLOR, type: 'line' }]}
              scale={DURATIONS}
              highest={Math.max(...data.map(({ seconds }) => seconds ?? 0))}
              describe={({ stages }) => [stages ? `Median ${readableDuration(stages[field])}` : 'No value']}
              opens={{ rows: 'changes', sort }}
            />
          </Panel>
        );
      })}
    </div>
  );
}
