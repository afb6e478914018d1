import { pathOf, type JsonObject } from '@leadline/contracts';
import { Button, Checkbox, Skeleton, Text, UnstyledButton } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { ChevronRight, Folder } from 'lucide-react';
import type { ReactNode } from 'react';
import { client } from '../../api/client';
import { Problem } from '../../ui/problem';
import classes from '../rows.module.css';
import { isAdded, type ConnectionSetup } from './scopes';

export interface RemoteEntry {
  type: 'group' | 'scope';
  id: string;
  name: string;
  fullName: string;
  data: JsonObject;
}

export interface RemotePage {
  children: RemoteEntry[];
  nextPageToken: string;
}

interface Props {
  setup: ConnectionSetup;
  /** A search covers all groups. */
  search: string;
  groupId: string | undefined;
  picked: RemoteEntry[];
  onPick: (picked: RemoteEntry[]) => void;
  onOpen: (group: RemoteEntry) => void;
}

export function RemoteList({ setup, search, groupId, picked, onPick, onOpen }: Props): ReactNode {
  const [route, request] = search ? ['/search-remote-scopes', { search }] : ['/remote-scopes', { groupId }];
  const pages = useInfiniteQuery({
    queryKey: [setup.api, route, request],
    queryFn: ({ pageParam }) =>
      client.send<RemotePage>('GET', setup.api + pathOf(route, { ...request, pageToken: pageParam || undefined })),
    initialPageParam: '',
    getNextPageParam: ({ nextPageToken }) => nextPageToken || null,
    meta: { callsTool: true },
    staleTime: 60_000,
    refetchOnWindowFocus: false,
  });
  const entries = pages.data?.pages.flatMap(({ children }) => children) ?? [];
  const selectable = entries.filter(({ type, data }) => type === 'scope' && !isAdded(setup, data));
  const isPicked = ({ id }: RemoteEntry): boolean => picked.some((entry) => entry.id === id);
  const set = (some: RemoteEntry[], checked: boolean): void =>
    onPick([...picked.filter(({ id }) => !some.some((entry) => entry.id === id)), ...(checked ? some : [])]);
  return (
    <>
      {pages.isPending && <Skeleton height={120} role="status" aria-label="Loading" />}
      {pages.isSuccess && entries.length === 0 && !pages.hasNextPage && (
        <Text size="sm" c="dimmed" ta="center" py="xl">
          {search ? 'No matches.' : 'There is nothing here that this connection may read.'}
        </Text>
      )}
      {selectable.length > 1 && (
        <Checkbox
          py="xs"
          label={`All ${selectable.length} listed`}
          checked={selectable.every(isPicked)}
          onChange={({ target }) => set(selectable, target.checked)}
        />
      )}
      {entries.map((entry) => {
        const label = search ? entry.fullName : entry.name;
        return entry.type === 'group' ? (
          <UnstyledButton key={`group ${entry.id}`} className={classes.row} onClick={() => onOpen(entry)}>
            <Folder size={20} />
            <Text span size="sm" flex={1}>
              {label}
            </Text>
            <ChevronRight size={16} />
          </UnstyledButton>
        ) : (
          <Checkbox
            key={entry.id}
            className={classes.row}
            label={selectable.includes(entry) ? label : `${label} (added)`}
            disabled={!selectable.includes(entry)}
            checked={isPicked(entry) || !selectable.includes(entry)}
            onChange={({ target }) => set([entry], target.checked)}
          />
        );
      })}
      <Problem error={pages.error} onRetry={() => void pages.refetch()} />
      {pages.hasNextPage && (
        <Button
          variant="subtle"
          fullWidth
          loading={pages.isFetchingNextPage}
          onClick={() => void pages.fetchNextPage()}
        >
          Show more
        </Button>
      )}
    </>
  );
}
