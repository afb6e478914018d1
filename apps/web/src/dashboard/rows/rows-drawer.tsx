import { Drawer, Group, SegmentedControl, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { EditArea } from '../../forms/unsaved';
import type { Range } from '../view/range';
import { RowsLink } from '../view/rows-link';
import { selecting, UNNAMED_GROUPS, type Selection } from '../view/selection';
import { dayText, spanText, timeText } from '../view/times';
import { useView } from '../view/use-view';
import { LISTINGS } from './listings';
import { shortKey } from './row';
import { RowList } from './row-list';

const KINDS = Object.entries(LISTINGS).map(([value, { label }]) => ({ value, label }));

function scopeOf({ start, end, deployment }: Selection, { firstDay, lastDay, tz }: Range): string {
  if (!start || !end) return `${dayText(firstDay)} – ${dayText(lastDay)}`;
  return deployment
    ? `Deployment ${shortKey(deployment)} on ${timeText(start, tz)}`
    : spanText({ from: start, to: end }, tz);
}

function groupOf({ repository, environment }: Selection): string | undefined {
  if (repository !== undefined) return repository || UNNAMED_GROUPS.repository;
  return environment === '' ? UNNAMED_GROUPS.environment : environment;
}

function Content({ selection }: { selection: Selection }): ReactNode {
  const { range, go } = useView();
  const { rows, start, end, deployment } = selection;
  const group = groupOf(selection);
  return (
    <Stack gap="sm">
      <SegmentedControl
        aria-label="Kind of rows"
        size="xs"
        data={KINDS}
        value={rows}
        onChange={(kind) => go({ rows: kind, removed: undefined, page: undefined })}
      />
      <Group justify="space-between" gap={4} fz="sm">
        <Text inherit c="dimmed" style={{ overflowWrap: 'anywhere' }}>
          {group && (
            <>
              <b>{group}</b> ·{' '}
            </>
          )}
          {scopeOf(selection, range)} · {range.tz}
        </Text>
        {start && <RowsLink to={{ rows }}>Show the whole range</RowsLink>}
        {group && !start && <RowsLink to={{ rows }}>Show the whole project</RowsLink>}
      </Group>
      <RowList key={[rows, start, end, deployment, group].join()} selection={selection} />
    </Stack>
  );
}

export function RowsDrawer(): ReactNode {
  const { selection, go } = useView();
  return (
    <EditArea>
      {(confirm, isAsking) => (
        <Drawer
          opened={selection !== null}
          onClose={() => confirm(() => go(selecting(null)))}
          closeOnEscape={!isAsking}
          position="right"
          size={720}
          title={<b>Behind the numbers</b>}
        >
          {selection && <Content selection={selection} />}
        </Drawer>
      )}
    </EditArea>
  );
}
