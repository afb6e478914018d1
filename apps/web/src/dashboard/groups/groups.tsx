import {
  headlinesOf,
  METRIC_NAMES,
  METRIC_WORDS,
  readableDuration,
  type DoraGroup,
  type Grouping,
} from '@leadline/contracts';
import { SegmentedControl, Table, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { Loaded } from '../../ui/loaded';
import { Pager } from '../../ui/pager';
import { STAGES } from '../charts/lead-time-stages';
import { Panel } from '../charts/series-chart';
import { RowsLink } from '../view/rows-link';
import { ROWS_BY_METRIC, UNNAMED_GROUPS } from '../view/selection';
import { useReport, useView } from '../view/use-view';

const PAGE_SIZE = 10;
const GROUPINGS = [
  { value: 'repository', label: 'Repository' },
  { value: 'environment', label: 'Environment' },
];

function GroupRow({ group, by }: { group: DoraGroup; by: Grouping }): ReactNode {
  const filter = { [by]: group.key ?? '' };
  const { stages } = group.leadTime;
  const [longest] = stages ? STAGES.toSorted((a, b) => stages[b.field] - stages[a.field]) : [];
  return (
    <Table.Tr>
      <Table.Th scope="row" fw={550} miw={124} maw={260} style={{ overflowWrap: 'anywhere' }}>
        <RowsLink to={{ rows: 'deployments', ...filter }}>{group.key ?? UNNAMED_GROUPS[by]}</RowsLink>
      </Table.Th>
      {headlinesOf(group).map(({ metric, text, detail }) => (
        <Table.Td key={metric} style={{ whiteSpace: 'nowrap' }}>
          {text === null ? (
            <Text span inherit c="dimmed" title={detail}>
              No value
            </Text>
          ) : (
            <RowsLink
              to={{ rows: ROWS_BY_METRIC[metric], sort: metric === 'leadTime' ? 'slowest' : undefined, ...filter }}
              c="inherit"
              title={detail}
            >
              {text}
            </RowsLink>
          )}
        </Table.Td>
      ))}
      <Table.Td>
        {stages && longest && (
          <RowsLink to={{ rows: 'changes', sort: longest.sort, ...filter }} c="inherit">
            {longest.name}, {readableDuration(stages[longest.field])}
          </RowsLink>
        )}
      </Table.Td>
    </Table.Tr>
  );
}

function GroupTable({ groups, by }: { groups: DoraGroup[]; by: Grouping }): ReactNode {
  const [chosen, setPage] = useState(1);
  const page = Math.min(chosen, Math.max(1, Math.ceil(groups.length / PAGE_SIZE)));
  const slowestFirst = groups.toSorted((a, b) => (b.leadTime.p50Seconds ?? -1) - (a.leadTime.p50Seconds ?? -1));
  const titles = [
    GROUPINGS.find(({ value }) => value === by)?.label,
    ...METRIC_NAMES.map((metric) => METRIC_WORDS[metric].title),
    'Longest stage',
  ];
  return (
    <>
      <Table.ScrollContainer minWidth={880} type="native">
        <Table fz="sm">
          <Table.Thead>
            <Table.Tr>
              {titles.map((title) => (
                <Table.Th key={title} fz="xs" fw={500} c="dimmed">
                  {title}
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {slowestFirst.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((group) => (
              <GroupRow key={group.key ?? ''} group={group} by={by} />
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      <Pager count={groups.length} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
      {groups.length > 1 && (
        <Text size="xs" c="dimmed" mt="xs">
          Longest lead time first. A deployment counts in each {by} that it has.
        </Text>
      )}
    </>
  );
}

/** The five numbers by repository or by environment. */
export function Groups(): ReactNode {
  const { go } = useView();
  const by = useSearchParams()[0].get('by') === 'environment' ? 'environment' : 'repository';
  const choice = (
    <SegmentedControl
      aria-label="Group by"
      size="xs"
      data={GROUPINGS}
      value={by}
      onChange={(value) => go({ by: value })}
    />
  );
  return (
    <Panel title={`By ${by}`} note={choice}>
      <GroupsBy key={by} by={by} />
    </Panel>
  );
}

/** Mounted anew for each grouping, or the groups of one would stand in for those of the other while they load. */
function GroupsBy({ by }: { by: Grouping }): ReactNode {
  return (
    <Loaded query={useReport('month', by)} height={80}>
      {({ groups = [] }) => <GroupTable groups={groups} by={by} />}
    </Loaded>
  );
}
