import {
  counted,
  METRIC_NAMES,
  METRIC_WORDS,
  type DoraOverview,
  type MetricName,
  type MetricTotal,
} from '@leadline/contracts';
import { Anchor, Card, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Comparison } from '../dashboard/cards/change';
import { useView } from '../dashboard/view/use-view';
import classes from './projects.module.css';
import { sortingBy } from './sorting';

const ROWS: Record<MetricName, (rows: number) => string> = {
  deploymentFrequency: (rows) => counted(rows, 'deployment'),
  leadTime: (rows) => `median of ${counted(rows, 'change')}`,
  changeFailureRate: (rows) => `of ${counted(rows, 'deployment')}`,
  recoveryTime: (rows) => `median of ${rows.toLocaleString('en')} recovered`,
  reworkRate: (rows) => `of ${counted(rows, 'deployment')}`,
};

function Total({ metric, total }: { metric: MetricName; total: MetricTotal }): ReactNode {
  const { linkTo } = useView();
  const { title, format } = METRIC_WORDS[metric];
  const { value, previous, rows, projects, worse } = total;
  return (
    <Stack gap={2} align="flex-start">
      <Text size="xs" c="dimmed">
        {title}
      </Text>
      {value === null ? (
        <Text size="sm" c="dimmed" lh="28px">
          No value
        </Text>
      ) : (
        <>
          <Text size="lg" fw={620} lh="28px">
            {format(value)}
          </Text>
          <Text size="xs" c="dimmed">
            {ROWS[metric](rows)}
          </Text>
        </>
      )}
      <Comparison metric={metric} value={value} previous={previous} />
      {worse > 0 && (
        <Anchor
          component={Link}
          to={linkTo(sortingBy(`${metric}Change`))}
          size="xs"
          title={`Sort by the change in ${title.toLowerCase()}`}
        >
          {worse} of {projects} got worse
        </Anchor>
      )}
    </Stack>
  );
}

/** Of all the projects that match, not only those of the page. */
export function TotalsCard({
  overview: { count, totals },
  isSearch,
}: {
  overview: DoraOverview;
  isSearch: boolean;
}): ReactNode {
  if (count < 2 || METRIC_NAMES.every((metric) => totals[metric].value === null)) return null;
  return (
    <Card component="section" aria-label="Totals" className={classes.totals}>
      <div className={classes.project}>
        <Stack gap={2}>
          <Title order={2}>All {counted(count, isSearch ? 'matching project' : 'project')}</Title>
          <Text size="xs" c="dimmed">
            Over their deployments and changes together, so a busy project weighs more. What two share counts once.
          </Text>
        </Stack>
        <div className={classes.numbers}>
          {METRIC_NAMES.map((metric) => (
            <Total key={metric} metric={metric} total={totals[metric]} />
          ))}
        </div>
      </div>
    </Card>
  );
}
