import { Button, Group, Text } from '@mantine/core';
import { upperFirst, useDisclosure } from '@mantine/hooks';
import { useMutation, useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { client, refetchAll } from '../../api/client';
import { EditDialog } from '../../forms/unsaved';
import { ConfirmButton } from '../../ui/confirm-button';
import { Loaded } from '../../ui/loaded';
import { Pager } from '../../ui/pager';
import classes from '../rows.module.css';
import { RulesSection } from '../rules/rules-section';
import { RulesSelect } from '../rules/rules-select';
import { Section } from '../section';
import { can, type Saved, type Source } from '../source';
import { ScopeForm } from './scope-form';
import { ScopePicker } from './scope-picker';
import { fetchScopes, nameOf, pluralOf, type ConnectionSetup, type Scope } from './scopes';

const PAGE_SIZE = 15;

function ScopesSection({ setup }: { setup: ConnectionSetup }): ReactNode {
  const { source } = setup;
  const plural = pluralOf(source);
  const scopes = [...setup.scopes].sort((one, other) => nameOf(source, one).localeCompare(nameOf(source, other)));
  const [isAdding, { open, close }] = useDisclosure();
  const [askedPage, setPage] = useState(1);
  const page = Math.min(askedPage, Math.ceil(scopes.length / PAGE_SIZE) || 1);
  const add = (
    <Button variant={scopes.length > 0 ? 'default' : 'filled'} leftSection={<Plus size={16} />} onClick={open}>
      Add {plural}
    </Button>
  );
  return (
    <Section title={upperFirst(plural)} description="Projects can use the ones that are added here." action={add}>
      {scopes.length === 0 && <Text size="sm">None yet. Add the {plural} that you want to measure.</Text>}
      {scopes.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((scope) => (
        <ScopeRow key={scope.scopeId} setup={setup} scope={scope} />
      ))}
      <Pager count={scopes.length} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
      <EditDialog opened={isAdding} onClose={close} title={`Add ${plural}`}>
        {can(source, 'browse') ? (
          <ScopePicker setup={setup} onClose={close} />
        ) : (
          <ScopeForm setup={setup} onClose={close} />
        )}
      </EditDialog>
    </Section>
  );
}

function ScopeRow({ setup: { source, api, ruleSets }, scope }: { setup: ConnectionSetup; scope: Scope }): ReactNode {
  const name = nameOf(source, scope);
  const path = `${api}/scopes/${encodeURIComponent(scope.scopeId)}`;
  const choose = useMutation({
    mutationFn: (scopeConfigId: number | null) => client.send('PATCH', path, { scopeConfigId }),
    onSuccess: refetchAll,
  });
  return (
    <div className={classes.wrapping} role="group" aria-label={name}>
      <Text size="sm" fw={500} flex="1 1 220px">
        {name}
      </Text>
      <Group gap="xs" wrap="nowrap" align="flex-start">
        <RulesSelect
          size="xs"
          w={200}
          aria-label={`Rules of ${name}`}
          ruleSets={ruleSets}
          value={choose.isPending ? choose.variables : scope.scopeConfigId}
          onChange={choose.mutate}
          error={choose.error?.message}
        />
        <ConfirmButton
          size="xs"
          label="Remove"
          question={`Remove ${name}?`}
          consequence="All data collected from it is deleted from Leadline. It cannot be removed while a project uses it."
          onConfirm={() => client.send('DELETE', path).then(refetchAll)}
        />
      </Group>
    </div>
  );
}

export function ScopesAndRules({ source, api }: { source: Source; api: string }): ReactNode {
  const parts = useQuery({
    queryKey: [api, 'scopes and rules'],
    queryFn: () => Promise.all([fetchScopes(api), client.send<Saved[]>('GET', `${api}/scope-configs`)]),
    // A link opens the rules form at once, which must not begin with what an earlier visit saw.
    gcTime: 0,
  });
  return (
    <Loaded query={parts}>
      {([scopes, ruleSets]) => (
        <>
          <ScopesSection setup={{ source, api, scopes, ruleSets }} />
          <RulesSection setup={{ source, api, scopes, ruleSets }} />
        </>
      )}
    </Loaded>
  );
}
