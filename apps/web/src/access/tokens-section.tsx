import { accessService, LIMITS, listed, projectService, type ApiToken, type Role } from '@leadline/contracts';
import { Button, Code, MultiSelect, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedValue, useDisclosure } from '@mantine/hooks';
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { DateTime } from 'luxon';
import { useState, type ReactNode } from 'react';
import { client, query, refetchAll } from '../api/client';
import { SecretDialog } from '../connections/keys/key-dialog';
import { Section } from '../connections/section';
import { Form, FormFooter } from '../forms/form';
import { EditDialog, useUnsavedEdits } from '../forms/unsaved';
import { ConfirmButton } from '../ui/confirm-button';
import { Loaded } from '../ui/loaded';
import { TimeAgo } from '../ui/time-ago';
import { Row, Rows } from './rows';

const ROLES: { value: Role; label: string }[] = [
  { value: 'viewer', label: 'Viewer: reads numbers and runs' },
  { value: 'editor', label: 'Editor: also syncs, corrects and changes settings' },
  { value: 'admin', label: 'Admin: everything, in every project' },
];

const LIFETIMES = [
  { value: '30', label: 'In 30 days' },
  { value: '90', label: 'In 90 days' },
  { value: '365', label: 'In a year' },
  { value: '', label: 'Never' },
];

function ProjectChoice({ value, onChange }: { value: string[]; onChange: (names: string[]) => void }): ReactNode {
  const [search, setSearch] = useState('');
  const [keyword] = useDebouncedValue(search.slice(0, LIMITS.nameLength), 250);
  const found = useQuery({ ...query(projectService, 'listProjects', { keyword }), placeholderData: keepPreviousData });
  return (
    <MultiSelect
      label="Projects"
      placeholder={value.length === 0 ? 'All projects' : undefined}
      searchable
      searchValue={search}
      onSearchChange={setSearch}
      data={found.data?.projects.map(({ name }) => name)}
      value={value}
      onChange={onChange}
    />
  );
}

function TokenForm({ onCreated, onCancel }: { onCreated: (token: string) => void; onCancel: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('viewer');
  const [projects, setProjects] = useState<string[]>([]);
  const [days, setDays] = useState('90');
  useUnsavedEdits(name !== '');
  const create = useMutation({
    mutationFn() {
      const expiresAt = days
        ? DateTime.utc()
            .plus({ days: Number(days) })
            .toISO()
        : null;
      const body = { name, role, projects: role !== 'admin' && projects.length > 0 ? projects : null, expiresAt };
      return client.call(accessService, 'createToken', { body });
    },
    onSuccess({ token }) {
      onCreated(token);
      void refetchAll();
    },
  });
  return (
    <Form onSubmit={() => create.mutate()}>
      <TextInput
        label="Name"
        description="The audit log shows it beside each change."
        required
        withAsterisk={false}
        data-autofocus
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <NativeSelect label="Role" data={ROLES} value={role} onChange={(event) => setRole(event.target.value as Role)} />
      {role !== 'admin' && <ProjectChoice value={projects} onChange={setProjects} />}
      <NativeSelect label="Expires" data={LIFETIMES} value={days} onChange={(event) => setDays(event.target.value)} />
      <FormFooter error={create.error} onCancel={onCancel}>
        <Button type="submit" loading={create.isPending}>
          Create
        </Button>
      </FormFooter>
    </Form>
  );
}

function TokenRow({ id, name, role, projects, expiresAt, lastUsedAt }: ApiToken): ReactNode {
  const revoke = (
    <ConfirmButton
      size="xs"
      label="Revoke"
      question={`Revoke “${name}”?`}
      consequence="Scripts that use it stop working at once, and browsers that signed in with it are signed out."
      onConfirm={() => client.call(accessService, 'revokeToken', { id }).then(refetchAll)}
    />
  );
  const verb = expiresAt && DateTime.fromISO(expiresAt) <= DateTime.now() ? 'expired' : 'expires';
  return (
    <Row title={name} role={role} aside={revoke}>
      {projects ? listed(projects) || 'Its projects were deleted' : 'All projects'} · {verb}{' '}
      {expiresAt ? <TimeAgo time={expiresAt} /> : 'never'} · last used{' '}
      {lastUsedAt ? <TimeAgo time={lastUsedAt} /> : 'never'}
    </Row>
  );
}

export function TokensSection(): ReactNode {
  const tokens = useQuery(query(accessService, 'listTokens', {}));
  const [isCreating, { open, close }] = useDisclosure();
  const [created, setCreated] = useState<string>();
  const show = (token: string): void => {
    close();
    setCreated(token);
  };
  return (
    <Section
      title="API tokens"
      description="For scripts, and for people where there is no single sign-on."
      action={<Button onClick={open}>New token</Button>}
    >
      <Loaded query={tokens}>
        {(all) => (
          <Rows>
            {all.map((token) => (
              <TokenRow key={token.id} {...token} />
            ))}
          </Rows>
        )}
      </Loaded>
      {isCreating && (
        <EditDialog opened onClose={close} title="New token">
          <TokenForm onCreated={show} onCancel={close} />
        </EditDialog>
      )}
      {created && (
        <SecretDialog noun="token" secret={created} onClose={() => setCreated(undefined)}>
          Sign in with it, or give it to the CLI as <Code>LEADLINE_TOKEN</Code>.
        </SecretDialog>
      )}
    </Section>
  );
}
