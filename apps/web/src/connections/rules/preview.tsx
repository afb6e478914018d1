import type { JsonObject, RulePreview } from '@leadline/contracts';
import { Alert, Badge, Group, Loader, Paper, Stack, Text, Title } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { problemsOf } from '../../forms/problems';
import { Empty } from '../../ui/empty';
import { Loaded } from '../../ui/loaded';
import classes from '../rows.module.css';
import { matchListsOf, type MatchList } from './matches';

function Matches({ list: { title, summary, rows, unlisted } }: { list: MatchList }): ReactNode {
  return (
    <div>
      <Text size="sm" mb="xs" role="status">
        <b>{title}:</b> {summary}
      </Text>
      <div role="list" aria-label={title}>
        {rows.map(({ name, count, verdict, isDecisive }, index) => (
          <div key={index} role="listitem" className={classes.wrapping}>
            <Text size="sm" flex="1 1 160px" c={verdict ? undefined : 'dimmed'}>
              {name}
            </Text>
            {verdict && <Badge color={isDecisive ? 'teal' : 'gray'}>{verdict}</Badge>}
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

function Findings({ preview, rules }: { preview: RulePreview; rules: JsonObject }): ReactNode {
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
          {caveat}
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
            Mend the marked rule to see its matches.
          </Text>
        ) : (
          <Loaded query={preview}>{(data) => <Findings preview={data} rules={rules} />}</Loaded>
        )}
      </Stack>
    </Paper>
  );
}
