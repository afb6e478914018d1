import { counted, type DoraBucket, type DoraReport, type Headline } from '@leadline/contracts';
import type { ReactNode } from 'react';
import { ROWS_BY_METRIC } from '../view/selection';
import { COUNTS, DURATIONS, RATES, type Scale } from './axis';
import { SERIES_COLOR, Panel, SeriesChart } from './series-chart';

interface Kind {
  field: Exclude<keyof DoraBucket, 'date' | 'from' | 'to' | 'stages'>;
  scale: Scale;
  measure: string;
  basis: (bucket: DoraBucket) => string;
}

const ofDeployments = ({ deployments }: DoraBucket): string => `of ${counted(deployments, 'deployment')}`;

const KINDS: Record<Headline['metric'], Kind> = {
  deploymentFrequency: {
    field: 'deployments',
    scale: COUNTS,
    measure: 'Deployments',
    basis: ({ deploymentDays }) => `on ${counted(deploymentDays, 'day')}`,
  },
  leadTime: {
    field: 'leadTimeP50Seconds',
    scale: DURATIONS,
    measure: 'Median',
    basis: ({ changes }) => `over ${counted(changes, 'change')}`,
  },
  changeFailureRate: { field: 'changeFailureRate', scale: RATES, measure: 'Share', basis: ofDeployments },
  recoveryTime: {
    field: 'recoveryP50Seconds',
    scale: DURATIONS,
    measure: 'Median',
    basis: ({ failedDeployments }) => `with ${counted(failedDeployments, 'failed deployment')}`,
  },
  reworkRate: { field: 'reworkRate', scale: RATES, measure: 'Share', basis: ofDeployments },
};

export function Trend({ headline, report }: { headline: Headline; report: DoraReport }): ReactNode {
  const { field, scale, measure, basis } = KINDS[headline.metric];
  const title = `${headline.title} trend`;
  const describe = (bucket: DoraBucket): string[] => {
    const value = bucket[field];
    return [value === null ? 'No value' : `${scale.format(value)} ${basis(bucket)}`];
  };
  return (
    <Panel
      title={title}
      note={`${measure} by ${report.interval}`}
      reason={headline.value === null ? headline.detail : null}
    >
      <SeriesChart
        label={title}
        report={report}
        series={[{ name: field, label: headline.title, color: SERIES_COLOR, type: scale === COUNTS ? 'bar' : 'line' }]}
        scale={scale}
        highest={Math.max(...report.series.map((bucket) => bucket[field] ?? 0))}
        describe={describe}
        opens={{ rows: ROWS_BY_METRIC[headline.metric] }}
      />
    </Panel>
  );
}
