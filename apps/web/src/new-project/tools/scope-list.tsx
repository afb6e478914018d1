import { Box, Button, Checkbox, Group, Skeleton, Stack, Text, TextInput } from '@mantine/core';
import { upperFirst, useDebouncedValue } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useState, type ReactNode } from 'react';
import { pluralOf } from '../../connections/scopes/scopes';
import { can, connectionApi, type Saved } from '../../connections/source';
import { Problem } from '../../ui/problem';
import { AddScope } from './add-scope';
import { PAGE_SIZE, useKnownCandidates, useRemoteCandidates, withoutRepeats, type Candidate } from './candidates';
import { similarFirst } from './similar-names';
import type { Tool } from './tool';
import classes from '../../connections/rows.module.css';

const NAMES_IN_SUMMARY = 3;

function summaryOf({ picked, isSettled }: Tool): string {
  if (picked.length === 0) return 'None selected';
  const names = picked.slice(0, NAMES_IN_SUMMARY).map(({ name }) => name);
  const count = `${picked.length.toLocaleString('en')} selected${isSettled ? '' : ' by name'}`;
  return `${count}: ${names.join(', ')}${picked.length > names.length ? ', …' : ''}`;
}

interface RowsProps {
  tool: Tool;
  rows: Candidate[];
  /** Absent if the tool has no more. */
  fetchMore: (() => unknown) | undefined;
  isFetching: boolean;
  onPick: (some: Candidate[], isPicked: boolean) => void;
}

function Rows({ tool, rows, fetchMore, isFetching, onPick }: RowsProps): ReactNode {
  const [shown, setShown] = useState(PAGE_SIZE);
  const pickedIds = new Set(tool.picked.map(({ scopeId }) => scopeId));
  const areAllPicked = rows.every(({ scopeId }) => pickedIds.has(scopeId));
  const showMore = (): void => {
    setShown(shown + PAGE_SIZE);
    if (rows.length < shown + PAGE_SIZE) fetchMore?.();
  };
  return (
    <>
      <Group justify="space-between" wrap="nowrap" mih={26}>
        <Text size="sm" c="dimmed" role="status" miw={0} lineClamp={2}>
          {summaryOf(tool)}
        </Text>
        {rows.length > 1 && (
          <Button variant="subtle" size="compact-sm" flex="none" onClick={() => onPick(rows, !areAllPicked)}>
            {areAllPicked ? 'Deselect' : 'Select'} {fetchMore ? 'these' : 'all'} {rows.length.toLocaleString('en')}
          </Button>
        )}
      </Group>
      <Box role="group" aria-label={upperFirst(pluralOf(tool.source))} mah={230} px={4} style={{ overflowY: 'auto' }}>
        {rows.slice(0, shown).map((row) => (
          <Checkbox
            key={row.scopeId}
            className={classes.row}
            label={row.name}
            checked={pickedIds.has(row.scopeId)}
            onChange={({ target }) => onPick([row], target.checked)}
          />
        ))}
        {(rows.length > shown || fetchMore) && (
          <Button variant="subtle" fullWidth loading={isFetching} onClick={showMore}>
            Show more
          </Button>
        )}
      </Box>
    </>
  );
}

interface Props {
  tool: Tool;
  connection: Saved;
  hints: string[];
  onChange: (changes: Partial<Tool>) => void;
}

/** A connection's saved scopes and the tool's own in one list. What is picked stays picked from one search to the next. */
export function ScopeList({ tool, connection, hints, onChange }: Props): ReactNode {
  const { source, picked, isSettled } = tool;
  const api = connectionApi(source, connection);
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed.trim(), 300);
  const known = useKnownCandidates(source, api, hints);
  const remote = useRemoteCandidates(source, api, search);

  const tick = useEffectEvent((clear: Candidate[]) => isSettled || onChange({ picked: clear }));
  useEffect(() => {
    if (known.data) tick(known.data.clear);
  }, [known.data]);

  const listed = useMemo(() => {
    const words = search.toLowerCase().split(/\s+/);
    const found = known.data?.candidates.filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)));
    return similarFirst(withoutRepeats([...(found ?? []), ...(remote.data ?? [])]), known.data?.hints ?? []);
  }, [known.data, remote.data, search]);
  const listedIds = new Set(listed.map(({ scopeId }) => scopeId));
  const rows = search ? listed : [...picked.filter(({ scopeId }) => !listedIds.has(scopeId)), ...listed];

  const pick = (some: Candidate[], isPicked: boolean): void => {
    const ids = new Set(some.map(({ scopeId }) => scopeId));
    onChange({
      picked: [...picked.filter(({ scopeId }) => !ids.has(scopeId)), ...(isPicked ? some : [])],
      isSettled: true,
    });
  };
  const canBrowse = can(source, 'browse');
  const isLoading = known.isLoading || remote.isLoading;
  const failed = known.isError ? known : remote;
  const label = `Search ${pluralOf(source)}`;
  return (
    <Stack gap="xs">
      {(canBrowse || Boolean(known.data?.candidates.length)) && (
        <TextInput
          type="search"
          autoFocus={canBrowse}
          aria-label={label}
          placeholder={label}
          leftSection={<Search size={16} />}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      )}
      {!known.isLoading && (rows.length > 0 || remote.hasNextPage) && (
        <Rows
          key={search}
          tool={tool}
          rows={rows}
          fetchMore={remote.hasNextPage ? remote.fetchNextPage : undefined}
          isFetching={remote.isFetchingNextPage}
          onPick={pick}
        />
      )}
      {isLoading && <Skeleton height={80} role="status" aria-label="Loading" />}
      {!isLoading && !failed.isError && rows.length === 0 && !remote.hasNextPage && (search || canBrowse) && (
        <Text size="sm" c="dimmed">
          {search ? 'No matches.' : 'There is nothing that this connection may read.'}
        </Text>
      )}
      <Problem
        error={failed.error}
        onRetry={() => void (remote.isFetchNextPageError ? remote.fetchNextPage() : failed.refetch())}
      />
      {!canBrowse && known.data && (
        <AddScope
          source={source}
          others={[...picked, ...known.data.candidates]}
          onAdd={(added) => pick([added], true)}
        />
      )}
    </Stack>
  );
}
