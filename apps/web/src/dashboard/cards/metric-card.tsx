import type { DoraReport, Headline } from '@leadline/contracts';
import { ActionIcon, Box, Card, Group, Popover, Stack, Text, Title } from '@mantine/core';
import { CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import { CaveatLinks } from '../findings/caveats';
import { RowsLink } from '../view/rows-link';
import { ROWS_BY_METRIC } from '../view/selection';
import { withLocalTimes } from '../view/times';
import { BandBadge } from './band-badge';
import { Change } from './change';

/** With its unit set smaller. */
function Value({ text }: { text: string }): ReactNode {
  const [amount, ...unit] = text.split(' ');
  return (
    <>
      {amount}{' '}
      <Text span fw={550} lts={0}>
        {unit.join(' ')}
      </Text>
    </>
  );
}

export function MetricCard({ headline, report }: { headline: Headline; report: DoraReport }): ReactNode {
  const { previous, caveats } = report;
  const { metric, title, text, band, detail } = headline;
  return (
    <Card component="section" aria-label={title} padding="md">
      <Group justify="space-between" wrap="nowrap" gap={4}>
        <Title order={2} fz="sm" fw={550} c="dimmed">
          {title}
        </Title>
        <Help headline={headline} />
      </Group>
      <Stack align="flex-start" gap={2} mih={44} mb={6}>
        {text === null ? (
          <Text fz={20} fw={550} c="dimmed">
            No value
          </Text>
        ) : (
          <RowsLink
            to={{ rows: ROWS_BY_METRIC[metric] }}
            c="inherit"
            fz={28}
            fw={650}
            lts={-0.6}
            title="Show the rows behind it"
          >
            <Value text={text} />
          </RowsLink>
        )}
        <BandBadge band={band} />
      </Stack>
      <Text size="xs" c="dimmed">
        {withLocalTimes(detail, previous.window.tz)}
      </Text>
      <CaveatLinks caveats={caveats.filter((caveat) => caveat.metric === metric)} />
      {text !== null && (
        <Box mt="auto" pt="sm">
          <Change now={headline} previous={previous} />
        </Box>
      )}
    </Card>
  );
}

const HELP: Record<Headline['metric'], { rule: string; bands: string }> = {
  deploymentFrequency: {
    rule: 'Successful deployments to production, averaged over the weeks of the range.',
    bands:
      'Performance is rated by days with a deployment. Elite: 5 in a typical week. High: 1 a week. Medium: 1 a month.',
  },
  leadTime: {
    rule: "The median time from a change's first commit until it runs in production. A change is a pull request, or a commit where there are none.",
    bands: 'Elite performance: under a day. High: under a week. Medium: under 30 days.',
  },
  changeFailureRate: {
    rule: "The share of deployments that led to an incident, a rollback, a revert or a hotfix. The project's settings say which of these count.",
    bands: 'Elite performance: up to 5%. High: up to 10%. Medium: up to 15%.',
  },
  recoveryTime: {
    rule: 'The median time from a failed deployment until its last incident is resolved. Without an incident, until it is rolled back, reverted or fixed by a hotfix.',
    bands: 'Elite performance: under an hour. High: under a day. Medium: under a week.',
  },
  reworkRate: {
    rule: 'The share of deployments that fix an earlier one: they roll back, or ship a revert or a hotfix.',
    bands: 'It has no bands. Lower is better.',
  },
};

function Help({ headline: { metric, title } }: { headline: Headline }): ReactNode {
  return (
    <Popover width={300} position="bottom-end" shadow="md" withArrow trapFocus returnFocus>
      <Popover.Target>
        <ActionIcon
          variant="subtle"
          color="gray"
          c="dimmed"
          size={24}
          aria-label={`How ${title.toLowerCase()} is measured`}
        >
          <CircleHelp size={16} />
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown>
        <Text size="sm">{HELP[metric].rule}</Text>
        <Text size="xs" c="dimmed" mt="xs">
          {HELP[metric].bands}
        </Text>
      </Popover.Dropdown>
    </Popover>
  );
}
