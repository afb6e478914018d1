import { counted } from '@leadline/contracts';
import { Box, Button, SimpleGrid, Text, UnstyledButton } from '@mantine/core';
import { useQueries, type UseQueryResult } from '@tanstack/react-query';
import { ChevronRight, Plug, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { pathQuery } from '../api/client';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { ConnectDialog } from './connect-dialog';
import { Section, SourceIcon } from './section';
import { connectionPage, connectionsApi, endpointOf, useSources, type Saved, type Source } from './source';
import { SyncFailureNote, useSyncFailures } from './sync-failure';
import classes from './rows.module.css';

function SourceCard({ source, connections }: { source: Source; connections: UseQueryResult<Saved[]> }): ReactNode {
  const failureOf = useSyncFailures(source);
  const count = connections.data ? counted(connections.data.length, 'connection') : '';
  return (
    <Section title={source.title} description={count} icon={<SourceIcon source={source} />}>
      <Loaded query={connections} height={56}>
        {(all) =>
          all.map((connection) => (
            <UnstyledButton
              key={connection.id}
              component={Link}
              to={connectionPage(source, connection)}
              className={classes.row}
            >
              <Box flex={1}>
                <Text size="sm" fw={500}>
                  {connection.name}
                </Text>
                <Text size="xs" c="dimmed">
                  {endpointOf(connection)}
                </Text>
                <SyncFailureNote failure={failureOf(connection)} />
              </Box>
              <ChevronRight size={16} />
            </UnstyledButton>
          ))
        }
      </Loaded>
    </Section>
  );
}

function SourceCards({ sources }: { sources: Source[] }): ReactNode {
  const lists = useQueries({ queries: sources.map((source) => pathQuery<Saved[]>(connectionsApi(source))) });
  const cards = sources.flatMap((source, index) => {
    const connections = lists[index];
    if (!connections || connections.data?.length === 0) return [];
    return <SourceCard key={source.plugin} source={source} connections={connections} />;
  });
  if (cards.length > 0) return <SimpleGrid cols={{ base: 1, sm: 2, lg: 3 }}>{cards}</SimpleGrid>;
  return (
    <Empty icon={Plug} title="Nothing is connected yet">
      Connect the tools that hold your code, deployments and incidents. Leadline only reads from them.
    </Empty>
  );
}

export function ConnectionsPage(): ReactNode {
  const sources = useSources();
  const [search, setSearch] = useSearchParams();
  return (
    <>
      <PageHeader title="Connections" description="The tools that your projects' numbers come from.">
        <Button component={Link} to="?add" leftSection={<Plus size={16} />}>
          Connect a tool
        </Button>
      </PageHeader>
      <Loaded query={sources}>
        {(all) => (
          <>
            <SourceCards sources={all} />
            {search.has('add') && <ConnectDialog sources={all} onClose={() => setSearch({}, { replace: true })} />}
          </>
        )}
      </Loaded>
    </>
  );
}
