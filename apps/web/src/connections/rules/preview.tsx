import type { JsonObject, RulePreview } from '@leadline/contracts';
import { Alert, Badge, Group, Loader, Paper, Stack, Text, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { client } from '../../api/client';
import { problemsOf } from '../../forms/problems';
import { Empty } from '../../ui/empty';
import { Loaded } from '../../ui/loaded';
import { useUiWords } from '../../ui/wording';
import type { ConnectionSetup, Scope } from '../scopes/scopes';
import { can } from '../source';
import { matchListsOf, type MatchList } from './matches';
import classes from '../rows.module.css';

function Matches({ list: { title, summary, rows, unlisted } }: { list: MatchList }): ReactNode {
  return (
    <div>
      <Text size="sm" mb="xs" role="status">
        <b>{title}:</b> {summary}
      </Text>
      <div role="list" aria-label={title}>
        {rows.map(({ name, count, label, affectsMetrics }, index) => (
          <div key={index} role="listitem" className={classes.wrapping}>
            <Text size="sm" flex="1 1 160px" c={label ? undefined : 'dimmed'}>
              {name}
            </Text>
            {label && <Badge color={affectsMetrics ? 'teal' : 'gray'}>{label}</Badge>}
            <Text size="xs" c="dimmed" miw={36} ta="right">
              {count.toLocaleString('en')}
            </Text>
          </div>
        ))}
      </div>
      {unlisted > 0 && (
        <Text size="xs" c="dimmed">
          And {unlisted.toLocaleString('en')} more that match nothing.
        </Text>
      )}
    </div>
  );
}

function Results({ preview, rules }: { preview: RulePreview; rules: JsonObject }): ReactNode {
  const inUiWords = useUiWords();
  const lists = matchListsOf(preview, rules);
  if (lists.length === 0) {
    return (
      <Empty icon={ScanSearch} title="Nothing to match yet">
        No job, environment or issue has been collected from here. After a project's sync, you will see what each rule
        matches as you type.
      </Empty>
    );
  }
  return (
    <>
      {preview.caveats.map((caveat) => (
        <Alert key={caveat} color="yellow" role="note">
          {inUiWords(caveat)}
        </Alert>
      ))}
      {lists.map((list) => (
        <Matches key={list.title} list={list} />
      ))}
    </>
  );
}

export function Preview({ preview, rules }: { preview: UseQueryResult<RulePreview>; rules: JsonObject }): ReactNode {
  return (
    <Paper
      component="section"
      aria-label="Preview"
      tabIndex={0}
      withBorder
      p="md"
      // Beside the form it is as tall as the form, however long its lists are.
      mah={520}
      mih={{ sm: '100%' }}
      bg="var(--page-background)"
      style={{ overflowY: 'auto' }}
    >
      <Stack>
        <Group justify="space-between">
          <Title order={3}>What these rules match</Title>
          {preview.isFetching && <Loader size="xs" />}
        </Group>
        {problemsOf(preview.error).length > 0 ? (
          <Text size="sm" c="dimmed">
            Fix the highlighted rule to see its matches.
          </Text>
        ) : (
          <Loaded query={preview}>{(data) => <Results preview={data} rules={rules} />}</Loaded>
        )}
      </Stack>
    </Paper>
  );
}

/** What unsaved rules match in `scopes`, or in the whole connection if there are none. */
export function usePreview(
  { source, api }: ConnectionSetup,
  { name, ...rules }: JsonObject,
  scopes: Scope[],
): UseQueryResult<RulePreview> {
  const scopeIds = scopes.length > 0 ? scopes.map(({ scopeId }) => scopeId) : undefined;
  // Debounced as a string, because an object would be new in every render.
  const [body] = useDebouncedValue(JSON.stringify({ ...rules, scopeIds }), 350);
  return useQuery({
    queryKey: [api, 'preview', body],
    queryFn: () => client.send<RulePreview>('POST', `${api}/scope-configs/preview`, JSON.parse(body)),
    // Saving refetches everything on the screen. This must be left out, as its debounced pattern may be outdated.
    staleTime: 'static',
    gcTime: 0,
    placeholderData: keepPreviousData,
    enabled: can(source, 'preview'),
  });
}
