import { headlinesOf, projectService, type DoraMetrics, type Headline, type ReadinessCheck } from '@leadline/contracts';
import { Card, Group, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { query } from '../../api/client';
import { useProject } from '../../project/project';
import { useIsAdmin } from '../../session/session';
import { Problem } from '../../ui/problem';
import { Controls, FindingText } from './finding';

/** The metrics that can be empty because a lake table is, although there are deployments. */
const METRICS_BY_TABLE: Partial<Record<string, Headline['metric'][]>> = {
  commits: ['leadTime', 'changeFailureRate', 'recoveryTime', 'reworkRate'],
  pull_requests: ['leadTime'],
  incidents: ['changeFailureRate', 'recoveryTime'],
};

interface RelevantCheck extends ReadinessCheck {
  /** The titles of the empty metrics that the check explains. */
  affectedMetrics: string[];
}

/** The failed checks that are required, or that explain an empty metric. */
function relevantChecks(checks: ReadinessCheck[], metrics: DoraMetrics): RelevantCheck[] {
  // Without a deployment every number is empty for that reason alone.
  const empty =
    metrics.deploymentFrequency.deployments > 0 ? headlinesOf(metrics).filter(({ value }) => value === null) : [];
  return checks
    .filter(({ ok }) => !ok)
    .map((check) => {
      // While lead time has a value, only some commits are missing, which empties no number.
      const isPartial = check.entity === 'commits' && metrics.leadTime.p50Seconds !== null;
      const dependent = (check.plugin === 'dora' && !isPartial && METRICS_BY_TABLE[check.entity ?? '']) || [];
      return {
        ...check,
        affectedMetrics: empty.filter(({ metric }) => dependent.includes(metric)).map(({ title }) => title),
      };
    })
    .filter(({ optional, affectedMetrics }) => !optional || affectedMetrics.length > 0);
}

function SetupProblem({
  check: { optional, affectedMetrics, found, fix, controls = [] },
  tz,
}: {
  check: RelevantCheck;
  tz: string;
}): ReactNode {
  return (
    <Group component="li" align="flex-start" wrap="nowrap" gap="sm">
      <ThemeIcon variant="light" color={optional ? 'gray' : 'yellow'} radius="xl">
        {optional ? <Info size={16} /> : <TriangleAlert size={16} />}
      </ThemeIcon>
      <Stack gap={2} miw={0} style={{ overflowWrap: 'anywhere' }}>
        <Text size="sm">
          {affectedMetrics.length > 0 && <b>{affectedMetrics.join(', ')}: </b>}
          <FindingText text={found} tz={tz} />
        </Text>
        <Text size="sm" c="dimmed">
          <FindingText text={fix ?? ''} tz={tz} />
        </Text>
        <Controls controls={controls} />
      </Stack>
    </Group>
  );
}

/** The problems from the readiness report, and how to fix them. */
export function SetupProblems({ metrics }: { metrics: DoraMetrics }): ReactNode {
  const { name } = useProject();
  const isAdmin = useIsAdmin();
  const readiness = useQuery(query(projectService, 'getReadiness', { name }));
  const checks = relevantChecks(readiness.data?.checks ?? [], metrics);
  if (checks.length === 0) return <Problem error={readiness.error} onRetry={() => void readiness.refetch()} />;
  const title = checks.every(({ optional }) => optional) ? 'Why some numbers are empty' : 'Set-up problems';
  return (
    <Card component="section" aria-label={title}>
      <Group justify="space-between" gap="xs" mb="sm">
        <Title order={2}>{title}</Title>
        {!isAdmin && (
          <Text size="sm" c="dimmed">
            An admin can fix this.
          </Text>
        )}
      </Group>
      <Stack component="ul" gap="sm" p={0} m={0}>
        {checks.map((check) => (
          <SetupProblem key={`${check.plugin ?? ''} ${check.check}`} check={check} tz={metrics.window.tz} />
        ))}
      </Stack>
    </Card>
  );
}
