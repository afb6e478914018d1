import { Anchor, Box, Breadcrumbs, Button, Pill, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { cache } from '../../api/client';
import { FormFooter } from '../../forms/form';
import { useUnsavedEdits } from '../../forms/unsaved';
import { RulesSelect } from '../rules/rules-select';
import { RemoteList, type RemoteEntry } from './remote-list';
import { defaultRulesId, pluralOf, putScopes, type ConnectionSetup } from './scopes';

/** Browses and searches the tool. What is picked stays picked from one group or search to the next. */
export function ScopePicker({ setup, onClose }: { setup: ConnectionSetup; onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState('');
  const [debounced] = useDebouncedValue(typed.trim(), 300);
  const search = typed && debounced;
  const [breadcrumbs, setBreadcrumbs] = useState<RemoteEntry[]>([]);
  const [picked, setPicked] = useState<RemoteEntry[]>([]);
  const [rulesId, setRulesId] = useState(defaultRulesId(setup));
  useUnsavedEdits(picked.length > 0);
  const add = useMutation({
    mutationFn: () =>
      putScopes(
        setup.api,
        picked.map(({ data }) => data),
        rulesId,
      ),
    // The lists in this dialog are not refetched, because each would call the tool again.
    onSuccess: () => cache.invalidateQueries({ predicate: ({ meta }) => !meta?.callsTool }).then(onClose),
  });
  const open = (group: RemoteEntry): void => {
    setBreadcrumbs(search ? [group] : [...breadcrumbs, group]);
    setTyped('');
  };
  const searchLabel = `Search ${pluralOf(setup.source)}`;
  return (
    <Stack>
      <TextInput
        data-autofocus
        type="search"
        aria-label={searchLabel}
        placeholder={searchLabel}
        leftSection={<Search size={16} />}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      <Breadcrumbs style={{ flexWrap: 'wrap' }}>
        {search ? (
          <Text size="sm">Found in all of {setup.source.title}</Text>
        ) : (
          [setup.source.title, ...breadcrumbs.map(({ name }) => name)].map((name, depth) => (
            <Anchor
              key={depth}
              component="button"
              size="sm"
              onClick={() => setBreadcrumbs(breadcrumbs.slice(0, depth))}
            >
              {name}
            </Anchor>
          ))
        )}
      </Breadcrumbs>
      <Box h="min(320px, 40vh)" px={4} style={{ overflowY: 'auto' }}>
        <RemoteList
          setup={setup}
          search={search}
          groupId={breadcrumbs.at(-1)?.id}
          picked={picked}
          onPick={setPicked}
          onOpen={open}
        />
      </Box>
      {picked.length > 0 && (
        <Pill.Group mah={90} style={{ overflowY: 'auto' }}>
          {picked.map((entry) => (
            <Pill
              key={entry.id}
              withRemoveButton
              removeButtonProps={{ 'aria-label': `Deselect ${entry.fullName}`, 'aria-hidden': false, tabIndex: 0 }}
              onRemove={() => setPicked(picked.filter((other) => other !== entry))}
            >
              {entry.fullName}
            </Pill>
          ))}
        </Pill.Group>
      )}
      <RulesSelect label="Rules" ruleSets={setup.ruleSets} value={rulesId} onChange={setRulesId} />
      <FormFooter error={add.error} onCancel={onClose}>
        <Button disabled={picked.length === 0} loading={add.isPending} onClick={() => add.mutate()}>
          Add {picked.length > 0 && picked.length}
        </Button>
      </FormFooter>
    </Stack>
  );
}
