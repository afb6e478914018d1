import { Anchor, Button, Group, Stack } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation, useQuery } from '@tanstack/react-query';
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useNavigate, useParams } from 'react-router';
import { clearCache, client, pathQuery } from '../api/client';
import { EditDialog } from '../forms/unsaved';
import { NotFound } from '../shell/error-pages';
import { ConfirmButton } from '../ui/confirm-button';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Problem } from '../ui/problem';
import { ConnectionForm } from './connection-form';
import { Deliveries } from './keys/deliveries';
import { LatestDeliveries } from './keys/delivery-log';
import { ScopesAndRules } from './scopes/scopes-section';
import {
  can,
  connectionApi,
  endpointOf,
  showTestSuccess,
  testConnection,
  useSources,
  type Saved,
  type Source,
} from './source';
import { SyncFailureAlert, useSyncFailures } from './sync-failure';

function Connection({ source, connection }: { source: Source; connection: Saved }): ReactNode {
  const navigate = useNavigate();
  const [isEditing, { open, close }] = useDisclosure();
  const test = useMutation({ mutationFn: () => testConnection(source, connection), onSuccess: showTestSuccess });
  const failureOf = useSyncFailures(source);
  const api = connectionApi(source, connection);
  const remove = async (): Promise<void> => {
    await client.send('DELETE', api);
    await clearCache();
    await navigate('/connections');
  };
  const onSaved = (): void => {
    test.reset();
    close();
  };
  return (
    <>
      <PageHeader
        title={connection.name}
        description={[source.title, endpointOf(connection)].filter(Boolean).join(' · ')}
      >
        {can(source, 'test') && (
          <Button variant="default" loading={test.isPending} onClick={() => test.mutate()}>
            Test
          </Button>
        )}
        <Button variant="default" onClick={open}>
          Edit
        </Button>
        <ConfirmButton
          label="Delete"
          question={`Delete ${connection.name}?`}
          consequence="All data collected through this connection is deleted too. A connection that a project uses cannot be deleted."
          onConfirm={remove}
        />
      </PageHeader>
      <EditDialog opened={isEditing} onClose={close} title={`Edit ${connection.name}`}>
        <ConnectionForm source={source} connection={connection} onSaved={onSaved} onCancel={close} />
      </EditDialog>
      <Stack>
        <Problem error={test.error} />
        <SyncFailureAlert failure={failureOf(connection)} />
        {source.issuesKey && <Deliveries source={source} api={api} />}
        {source.deliveryLog && <LatestDeliveries path={api + source.deliveryLog} />}
        {source.forms.scope && <ScopesAndRules source={source} api={api} />}
        <Group justify="flex-end" gap="xs">
          <Button component={Link} to="/connections?add" variant="default">
            Connect another tool
          </Button>
          <Button component={Link} to="/new" rightSection={<ArrowRight size={16} />}>
            Use in a project
          </Button>
        </Group>
      </Stack>
    </>
  );
}

function LoadedConnection({ source, id }: { source: Source; id: number }): ReactNode {
  const connection = useQuery(pathQuery<Saved>(connectionApi(source, { id })));
  return <Loaded query={connection}>{(saved) => <Connection source={source} connection={saved} />}</Loaded>;
}

export function ConnectionPage(): ReactNode {
  const { plugin, id = '' } = useParams();
  const sources = useSources();
  return (
    <>
      <Anchor component={Link} to="/connections" size="sm" display="inline-block" mb={4}>
        All connections
      </Anchor>
      <Loaded query={sources}>
        {(all) => {
          const source = all.find((candidate) => candidate.plugin === plugin);
          if (!source || !/^\d+$/.test(id)) return <NotFound />;
          return <LoadedConnection key={`${plugin}/${id}`} source={source} id={Number(id)} />;
        }}
      </Loaded>
    </>
  );
}
