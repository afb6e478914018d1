import {
  headlinesOf,
  METRIC_WORDS,
  verdictOf,
  type DoraMetrics,
  type Headline,
  type MetricChange,
  type MetricName,
} from '@leadline/contracts';
import { Group, Text } from '@mantine/core';
import { ArrowDownRight, ArrowRight, ArrowUpRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { RowsLink } from '../view/rows-link';
import { ROWS_BY_METRIC } from '../view/selection';
import { spanText } from '../view/times';

const LOOKS = {
  better: { word: 'Better', color: 'light-dark(var(--mantine-color-teal-9), var(--mantine-color-teal-4))' },
  worse: { word: 'Worse', color: 'var(--mantine-color-error)' },
  same: { word: 'Same', color: 'var(--mantine-color-dimmed)' },
};

interface Props extends Pick<MetricChange, 'value' | 'previous'> {
  metric: MetricName;
  /** Draws the words about the previous value. */
  children?: (words: string) => ReactNode;
}

const dimmed = (words: string): ReactNode => (
  <Text span inherit c="dimmed">
    {words}
  </Text>
);

/** Compares a value with that of the previous period. Nothing unless both are known. */
export function Comparison({ metric, value, previous, children = dimmed }: Props): ReactNode {
  const verdict = verdictOf(metric, value, previous);
  if (!verdict || value === null || previous === null) return null;
  const { word, color } = LOOKS[verdict];
  const Arrow = verdict === 'same' ? ArrowRight : value > previous ? ArrowUpRight : ArrowDownRight;
  return (
    <Group gap={4} fz="xs" wrap="nowrap" align="flex-start" style={{ color }}>
      <Arrow size={16} aria-hidden style={{ flex: 'none' }} />
      <span>
        <b>{word}</b> {children(verdict === 'same' ? 'as before' : `than ${METRIC_WORDS[metric].format(previous)}`)}
      </span>
    </Group>
  );
}

/** The comparison on a dashboard, where the previous value opens its rows. */
export function Change({ now: { metric, value }, previous }: { now: Headline; previous: DoraMetrics }): ReactNode {
  const before = headlinesOf(previous).find((headline) => headline.metric === metric)?.value ?? null;
  if (before === null) {
    return (
      <Text size="xs" c="dimmed">
        No earlier value to compare
      </Text>
    );
  }
  const { from, to, tz } = previous.window;
  return (
    <Comparison metric={metric} value={value} previous={before}>
      {(words) => (
        <RowsLink
          to={{ rows: ROWS_BY_METRIC[metric], start: from, end: to }}
          c="dimmed"
          title={spanText({ from, to }, tz)}
        >
          {words.endsWith('before') ? words : `${words} before`}
        </RowsLink>
      )}
    </Comparison>
  );
}
