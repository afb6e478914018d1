import { counted, type DoraBucket, type DoraReport } from '@leadline/contracts';
import { Group } from '@mantine/core';
import { X } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { Loaded } from '../../ui/loaded';
import { intervalFor } from '../view/range';
import { RowsLink } from '../view/rows-link';
import { useReport, useView } from '../view/use-view';
import { COUNTS } from './axis';
import { CHART_HEIGHT, Panel, SeriesChart } from './series-chart';

const MAX_BARS = 400;
const RED = 'var(--mantine-color-error)';
const BAR_COLOR = 'light-dark(var(--mantine-color-ocean-3), var(--mantine-color-ocean-6))';
const MARK_SIZE = 12;

/** Above its bar, since one failure among a day's hundred deployments is too thin a slice to see. */
function failureMark({ cx = 0, cy, index }: { cx?: number; cy?: number | null; index?: number }): ReactNode {
  if (cy == null) return null;
  return <X key={index} x={cx - MARK_SIZE / 2} y={cy - MARK_SIZE - 2} size={MARK_SIZE} color={RED} strokeWidth={3.5} />;
}

function describe({ deployments, failedDeployments }: DoraBucket): string[] {
  return [counted(deployments, 'deployment') + (failedDeployments > 0 ? `, ${failedDeployments} failed` : '')];
}

const Bars = memo(function Bars({ report }: { report: DoraReport }): ReactNode {
  const data = report.series.map(({ date, deployments, failedDeployments: failed }) => ({
    date,
    failed,
    others: deployments - failed,
    mark: failed > 0 ? deployments : null,
  }));
  return (
    <SeriesChart
      label="Deployments over time, with the failed ones marked"
      report={report}
      data={data}
      series={[
        { name: 'others', label: 'Not failed', color: BAR_COLOR, type: 'bar' },
        { name: 'failed', label: 'Failed', color: RED, type: 'bar' },
        { name: 'mark', label: 'All', color: RED, type: 'line' },
      ]}
      barProps={{ stackId: 'deployments' }}
      lineProps={{ strokeWidth: 0, dot: failureMark, activeDot: false }}
      scale={COUNTS}
      highest={1.15 * Math.max(...report.series.map(({ deployments }) => deployments))}
      describe={describe}
      opens={{ rows: 'deployments' }}
    />
  );
});

/** Drawn from the report's counts instead of a page of rows, so that it includes every deployment. */
export function Timeline({ report: { deploymentFrequency, changeFailureRate } }: { report: DoraReport }): ReactNode {
  const interval = intervalFor(useView().range.days, MAX_BARS);
  const links = (
    <Group gap="md">
      <RowsLink to={{ rows: 'deployments' }}>{counted(deploymentFrequency.deployments, 'deployment')}</RowsLink>
      {changeFailureRate.rate !== null && (
        <Group gap={2}>
          <X size={MARK_SIZE} color={RED} strokeWidth={3.5} aria-hidden />
          <RowsLink to={{ rows: 'failed' }}>{changeFailureRate.failedDeployments} failed</RowsLink>
        </Group>
      )}
      <RowsLink to={{ rows: 'incidents' }}>Incidents</RowsLink>
    </Group>
  );
  return (
    <Panel title={`Deployments, ${interval} by ${interval}`} note={links}>
      <Loaded query={useReport(interval)} height={CHART_HEIGHT}>
        {(report) => <Bars report={report} />}
      </Loaded>
    </Panel>
  );
}
