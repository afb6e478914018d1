import { headlinesOf, type DoraMetrics, type Headline } from '@leadline/contracts';
import { Group, Text } from '@mantine/core';
import { ArrowDownRight, ArrowRight, ArrowUpRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { RowsLink } from '../view/rows-link';
import { ROWS_BY_METRIC } from '../view/selection';
import { spanText } from '../view/times';

interface Comparison {
  direction: 'up' | 'down' | 'level';
  verdict: 'Better' | 'Worse' | 'Same';
}

/** Null unless both values are known. Values that are displayed the same count as equal. */
function compare(now: Headline, before: Headline): Comparison | null {
  if (now.value === null || before.value === null) return null;
  if (now.text === before.text) return { direction: 'level', verdict: 'Same' };
  const hasRisen = now.value > before.value;
  const isMoreBetter = now.metric === 'deploymentFrequency';
  return { direction: hasRisen ? 'up' : 'down', verdict: hasRisen === isMoreBetter ? 'Better' : 'Worse' };
}

const ARROWS = { up: ArrowUpRight, down: ArrowDownRight, level: ArrowRight };
const COLORS = {
  Better: 'light-dark(var(--mantine-color-teal-9), var(--mantine-color-teal-4))',
  Worse: 'var(--mantine-color-error)',
  Same: 'var(--mantine-color-dimmed)',
};

/** Compares a metric with the previous period of the same length. */
export function Change({ now, previous }: { now: Headline; previous: DoraMetrics }): ReactNode {
  const before = headlinesOf(previous).find(({ metric }) => metric === now.metric);
  const comparison = before && compare(now, before);
  if (!comparison) {
    return (
      <Text size="xs" c="dimmed">
        No earlier value to compare
      </Text>
    );
  }
  const { direction, verdict } = comparison;
  const { from, to, tz } = previous.window;
  const Arrow = ARROWS[direction];
  return (
    <Group gap={4} fz="xs" style={{ color: COLORS[verdict] }}>
      <Arrow size={16} aria-hidden />
      <b>{verdict}</b>{' '}
      <RowsLink
        to={{ rows: ROWS_BY_METRIC[now.metric], start: from, end: to }}
        c="dimmed"
        title={spanText({ from, to }, tz)}
      >
        {verdict === 'Same' ? 'as' : `than ${before.text ?? ''}`} before
      </RowsLink>
    </Group>
  );
}
