import type { DoraBucket, DoraReport } from '@leadline/contracts';
import { CompositeChart, type CompositeChartProps } from '@mantine/charts';
import { Card, Center, Group, Paper, Text, Title } from '@mantine/core';
import { memo, type ReactNode } from 'react';
import { selecting, type Changes, type Selection } from '../view/selection';
import { dayText, spanText } from '../view/times';
import { useView } from '../view/use-view';
import { ticksUpTo, type Scale } from './axis';

export const SERIES_COLOR = 'light-dark(var(--mantine-color-ocean-6), var(--mantine-color-ocean-4))';

interface Props extends Partial<CompositeChartProps> {
  label: string;
  report: DoraReport;
  series: CompositeChartProps['series'];
  scale: Scale;
  highest: number;
  /** What a point's tooltip says. */
  describe: (bucket: DoraBucket) => string;
  /** What a click on a point opens. */
  rows: Selection['rows'];
}

const MemoisedChart = memo(function MemoisedChart(props: Props & { go: (changes: Changes) => void }): ReactNode {
  const { label, report, scale, highest, describe, rows, go, ...chart } = props;
  const { series: buckets, interval, window } = report;
  const ticks = ticksUpTo(highest, scale);
  const bucketOn = (day: unknown): DoraBucket | undefined => buckets.find(({ date }) => date === day);
  const spansYears = buckets.length > { day: 366, week: 54, month: 0 }[interval];

  const tooltip = (bucket?: DoraBucket): ReactNode =>
    bucket && (
      <Paper withBorder shadow="md" px="sm" py={6}>
        <Text size="xs" c="dimmed">
          {spanText(bucket, window.tz)}
        </Text>
        <Text size="sm" fw={550}>
          {describe(bucket)}
        </Text>
      </Paper>
    );

  return (
    <CompositeChart
      h={CHART_HEIGHT}
      data={buckets}
      dataKey="date"
      connectNulls={false}
      curveType="linear"
      strokeWidth={1.5}
      dotProps={{ r: 2.5 }}
      maxBarWidth={28}
      tickLine="none"
      strokeDasharray="2 4"
      textColor="var(--mantine-color-dimmed)"
      valueFormatter={scale.format}
      xAxisProps={{
        minTickGap: 24,
        interval: 'equidistantPreserveStart',
        tickFormatter: (date: string) => dayText(date, spansYears ? 'MMM yyyy' : 'd MMM'),
      }}
      yAxisProps={{
        ticks,
        interval: 0,
        domain: [0, Math.max(...ticks)],
        width: 62,
        tickFormatter: (value: number) => (value ? scale.format(value).replace(' ', '\u00a0') : '0'),
      }}
      tooltipProps={{ filterNull: false, content: ({ label: day }) => tooltip(bucketOn(day)) }}
      composedChartProps={{
        desc: label,
        margin: { top: 8, right: 16 },
        barCategoryGap: '15%',
        style: { cursor: 'pointer' },
        onClick: ({ activeLabel }) => {
          const bucket = bucketOn(activeLabel);
          if (bucket) go(selecting({ rows, start: bucket.from, end: bucket.to }));
        },
      }}
      {...chart}
    />
  );
});

/**
 * A report's series over time, with gaps for unknown values. Memoised, so that a URL change alone does not redraw it.
 */
export function SeriesChart(props: Props): ReactNode {
  return <MemoisedChart {...props} go={useView().go} />;
}

export const CHART_HEIGHT = 170;

interface PanelProps {
  title: string;
  note: ReactNode;
  /** Why there is nothing to draw. */
  reason?: string | null;
  children: ReactNode;
}

export function Panel({ title, note, reason, children }: PanelProps): ReactNode {
  return (
    <Card component="section" aria-label={title} padding="md" style={{ overflow: 'visible' }}>
      <Group justify="space-between" align="baseline" gap={4} mb="md">
        <Title order={2} fz="sm">
          {title}
        </Title>
        <Text component="div" size="xs" c="dimmed">
          {note}
        </Text>
      </Group>
      {reason ? (
        <Center h={CHART_HEIGHT} px="lg" ta="center" fz="sm" c="dimmed">
          {reason}
        </Center>
      ) : (
        children
      )}
    </Card>
  );
}
