import type { DeliveryLog, DeliveryOutcome, LoggedDelivery } from '@leadline/contracts';
import { Badge, Group, Switch, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { pathQuery } from '../../api/client';
import { Loaded } from '../../ui/loaded';
import { Pager } from '../../ui/pager';
import { TimeAgo } from '../../ui/time-ago';
import { Section } from '../section';
import classes from '../rows.module.css';

const PAGE_SIZE = 10;
// People watch this list while they try a command.
const POLL_MS = 3000;

const BADGES: Record<DeliveryOutcome, { color: string; children: string }> = {
  accepted: { color: 'teal', children: 'Stored' },
  warned: { color: 'yellow', children: 'Stored with warnings' },
  refused: { color: 'red', children: 'Refused' },
  wrongKey: { color: 'red', children: 'Wrong key' },
};

function Row({ receivedAt, outcome, action, recordId, messages }: LoggedDelivery): ReactNode {
  return (
    <div role="listitem" className={classes.wrapping} style={{ rowGap: 4 }}>
      <Text size="sm" fw={500} flex="1 1 180px">
        {action} {recordId}
      </Text>
      <Group gap="sm">
        <Badge {...BADGES[outcome]} />
        <Text size="xs" c="dimmed" miw={96} ta={{ xs: 'right' }}>
          <TimeAgo time={receivedAt} />
        </Text>
      </Group>
      {messages.map((message, index) => (
        <Text key={index} size="sm" c="dimmed" w="100%">
          {message}
        </Text>
      ))}
    </div>
  );
}

function Rows({ items, emptyText }: { items: LoggedDelivery[]; emptyText: string }): ReactNode {
  const [askedPage, setPage] = useState(1);
  const page = Math.min(askedPage, Math.ceil(items.length / PAGE_SIZE));
  if (items.length === 0) return <Text size="sm">{emptyText}</Text>;
  return (
    <>
      <div role="list">
        {items.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((item, index) => (
          <Row key={index} {...item} />
        ))}
      </div>
      <Pager count={items.length} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
    </>
  );
}

/** `path` is the route that lists them, below `/api`. */
export function LatestDeliveries({ path }: { path: string }): ReactNode {
  const log = useQuery({ ...pathQuery<DeliveryLog>(path), refetchInterval: POLL_MS });
  const [onlyProblems, setOnlyProblems] = useState(false);
  return (
    <Section
      title="Latest deliveries"
      description="What was sent here, newest first, and what Leadline made of it."
      action={
        <Switch
          label="Only problems"
          checked={onlyProblems}
          onChange={({ target }) => setOnlyProblems(target.checked)}
        />
      }
    >
      <Loaded query={log} height={56}>
        {({ items }) => (
          <Rows
            key={String(onlyProblems)}
            items={items.filter(({ outcome }) => !onlyProblems || outcome !== 'accepted')}
            emptyText={
              items.length > 0 ? 'No warnings or refusals.' : 'None yet. A delivery appears here within seconds.'
            }
          />
        )}
      </Loaded>
    </Section>
  );
}
