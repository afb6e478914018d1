import type { DoraReport } from '@leadline/contracts';
import { CompositeChart, type CompositeChartProps } from '@mantine/charts';
import { Box, Card, Center, Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { dayText } from '../view/times';
import { ticksUpTo, type Scale } from './axis';
import { PointPicker, type Points } from './point-picker';

export const SERIES_COLOR = 'light-dark(var(--mantine-color-ocean-6), var(--mantine-color-ocean-4))';

interface Drawing extends Partial<CompositeChartProps> {
  report: DoraReport;
  series: CompositeChartProps['series'];
  scale: Scale;
  highest: number;
}

/** The axes take the left and the bottom. */
const PLOT = { left: 62, right: 16, top: 8, bottom: 30 };

function Chart({ report, scale, highest, ...chart }: Drawing): ReactNode {
  const { series: buckets, interval } = report;
  const ticks = ticksUpTo(highest, scale);
  const spansYears = buckets.length > { day: 366, week: 54, month: 0 }[interval];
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
        // As for bars, so that each point is in the middle of its share of the plot.
        scale: 'band',
        height: PLOT.bottom,
        minTickGap: 24,
        interval: 'equidistantPreserveStart',
        tickFormatter: (date: string) => dayText(date, spansYears ? 'MMM yyyy' : 'd MMM'),
      }}
      yAxisProps={{
        ticks,
        interval: 0,
        domain: [0, Math.max(...ticks)],
        width: PLOT.left,
        tickFormatter: (value: number) => (value ? scale.format(value).replace(' ', '\u00a0') : '0'),
      }}
      withTooltip={false}
      accessibilityLayer={false}
      composedChartProps={{ margin: { top: PLOT.top, right: PLOT.right }, barCategoryGap: '15%' }}
      {...chart}
    />
  );
}

/** A report's series over time, with gaps for unknown values. */
export function SeriesChart({ label, describe, opens, ...drawing }: Drawing & Points): ReactNode {
  const { series, window } = drawing.report;
  return (
    <Box pos="relative">
      <Chart aria-hidden {...drawing} />
      <PointPicker {...{ label, describe, opens }} buckets={series} tz={window.tz} inset={PLOT} />
    </Box>
  );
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
