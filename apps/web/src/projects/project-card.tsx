import {
  counted,
  headlinesOf,
  type Caveat,
  type DoraMetrics,
  type Headline,
  type MetricChange,
  type ProjectOverview,
} from '@leadline/contracts';
import { Anchor, Card, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useSearchParams, type To } from 'react-router';
import { BandBadge } from '../dashboard/cards/band-badge';
import { Comparison } from '../dashboard/cards/change';
import { CaveatPopover } from '../dashboard/findings/caveats';
import { rangeParameters } from '../dashboard/view/range';
import { ROWS_BY_METRIC } from '../dashboard/view/selection';
import { withLocalTimes } from '../dashboard/view/times';
import { projectPath } from '../project/project';
import { StatusBadge } from '../runs/status-badge';
import { TimeAgo } from '../ui/time-ago';
import classes from './projects.module.css';

function LastSync({ lastSync }: Pick<ProjectOverview, 'lastSync'>): ReactNode {
  if (!lastSync) return 'Not synced yet';
  const { status, finishedAt, createdAt } = lastSync;
  return (
    <>
      <span>
        {status === 'TASK_COMPLETED' ? 'Synced' : 'Last sync'} <TimeAgo time={finishedAt ?? createdAt} />
      </span>
      {status !== 'TASK_COMPLETED' && <StatusBadge status={status} />}
    </>
  );
}

function Figure({
  headline,
  change,
  caveats,
  pathTo,
  tz,
}: {
  headline: Headline;
  change: MetricChange;
  caveats: Caveat[];
  pathTo: (more?: Record<string, string>) => To;
  tz: string;
}): ReactNode {
  const { metric, title, text, band } = headline;
  const link = { component: Link, title: withLocalTimes(headline.detail, tz), lh: '28px' };
  return (
    <Stack gap={2} align="flex-start">
      <Text size="xs" c="dimmed">
        {title}
      </Text>
      {text === null ? (
        <Anchor {...link} to={pathTo()} c="dimmed" size="sm">
          No value
        </Anchor>
      ) : (
        <Anchor {...link} to={pathTo({ rows: ROWS_BY_METRIC[metric] })} c="inherit" size="lg" fw={620}>
          {text}
        </Anchor>
      )}
      <BandBadge band={band} />
      <Comparison metric={metric} value={change.value} previous={change.previous} />
      <CaveatPopover title={title} caveats={caveats.filter((caveat) => caveat.metric === metric)} tz={tz} />
    </Stack>
  );
}

export function ProjectCard({
  project,
  window,
}: {
  project: ProjectOverview;
  window: DoraMetrics['window'];
}): ReactNode {
  const { name, description, blueprintId, metrics, change, caveats, series, lastSync } = project;
  const range = rangeParameters(useSearchParams()[0]);
  // With the list's range, so that the dashboard shows the same numbers.
  const pathTo = (more = {}): To => ({
    pathname: projectPath(blueprintId),
    search: new URLSearchParams({ ...range, ...more }).toString(),
  });
  const headlines = headlinesOf(metrics);
  return (
    <Card component="section" aria-label={name}>
      <div className={classes.project}>
        <Stack gap={2} miw={0}>
          <Title order={2}>
            <Anchor component={Link} to={pathTo()} inherit>
              {name}
            </Anchor>
          </Title>
          <Text size="sm" c="dimmed" lineClamp={2}>
            {description}
          </Text>
          <Group gap="xs" fz="xs" c="dimmed" mt={4}>
            <LastSync lastSync={lastSync} />
          </Group>
        </Stack>
        {headlines.every(({ value }) => value === null) ? (
          <Text size="sm" c="dimmed">
            {withLocalTimes(metrics.deploymentFrequency.reason ?? '', window.tz)}
          </Text>
        ) : (
          <div className={classes.numbers}>
            {headlines.map((headline) => (
              <Figure
                key={headline.metric}
                headline={headline}
                change={change[headline.metric]}
                caveats={caveats}
                pathTo={pathTo}
                tz={window.tz}
              />
            ))}
            <div>
              <Text size="xs" c="dimmed">
                Deployments by week
              </Text>
              <Sparkline weeks={series.map(({ deployments }) => deployments)} />
            </div>
          </div>
        )}
      </div>
    </Card>
  );
}

const SPARKLINE_HEIGHT = 32;

/** Plain SVG, so that the list need not load the chart library. */
function Sparkline({ weeks }: { weeks: number[] }): ReactNode {
  const most = Math.max(...weeks);
  return (
    <svg
      role="img"
      className={classes.sparkline}
      viewBox={`0 0 ${weeks.length} ${SPARKLINE_HEIGHT}`}
      preserveAspectRatio="none"
    >
      <title>{`Up to ${counted(most, 'deployment')} a week`}</title>
      {weeks.map((count, index) => {
        const height = Math.max(1, (SPARKLINE_HEIGHT * count) / (most || 1));
        return (
          <rect
            key={index}
            x={index}
            y={SPARKLINE_HEIGHT - height}
            width={0.7}
            height={height}
            opacity={count ? 1 : 0.3}
          />
        );
      })}
    </svg>
  );
}
