import { counted, doraService, pathOf, readableDuration, type DoraRows, type WaitingChange } from '@leadline/contracts';
import { Badge, Group, NativeSelect, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { pathQuery } from '../../api/client';
import { useProject } from '../../project/project';
import { Loaded } from '../../ui/loaded';
import { Pager } from '../../ui/pager';
import { Panel } from '../charts/series-chart';
import { Correct } from '../corrections/correct';
import { CsvButton, RemovedCheckbox } from '../rows/list-controls';
import { Facts, Row, shortKey, Time } from '../rows/row';
import classes from '../rows/row.module.css';

const PAGE_SIZE = 5;
const STATES: Record<WaitingChange['state'], { label: string; color: string }> = {
  open: { label: 'Open', color: 'gray' },
  merged: { label: 'Merged', color: 'ocean' },
  committed: { label: 'Committed', color: 'ocean' },
};
const STATE_CHOICES = [
  { value: '', label: 'Any state' },
  ...Object.entries(STATES).map(([value, { label }]) => ({ value, label })),
];

function WaitingRow({ change }: { change: WaitingChange }): ReactNode {
  const { key, title, url, author, repository, state, startedAt, mergedAt, ageSeconds } = change;
  const aside = (
    <>
      <Badge color={STATES[state].color}>{STATES[state].label}</Badge>
      <b>{readableDuration(ageSeconds)}</b>
    </>
  );
  return (
    <Row title={title || key} url={url} aside={aside}>
      <Facts>
        {`${repository} ${shortKey(key)}`}
        {author}
        <>
          started <Time at={startedAt} />
        </>
        {mergedAt && (
          <>
            merged <Time at={mergedAt} />
          </>
        )}
      </Facts>
      <Correct record={change} actions={['excludeChange']} />
    </Row>
  );
}

/** The changes that have not shipped, whatever the range. */
export function Waiting(): ReactNode {
  const { name } = useProject();
  const [filter, setFilter] = useState<{ state?: string; excluded?: boolean }>({});
  const [page, setPage] = useState(1);
  const narrow = (more: typeof filter): void => {
    setFilter({ ...filter, ...more });
    setPage(1);
  };
  const pathWith = (more: Record<string, string | number>): string =>
    pathOf(doraService.api.listWaiting.route.path, { name, ...filter, ...more });
  const response = useQuery({
    ...pathQuery<DoraRows<WaitingChange>>(pathWith({ page, pageSize: PAGE_SIZE })),
    placeholderData: keepPreviousData,
  });
  const controls = (
    <Group gap="xs">
      <RemovedCheckbox
        word="excluded"
        checked={filter.excluded ?? false}
        onChange={(excluded) => narrow({ excluded })}
      />
      <NativeSelect
        aria-label="State"
        size="xs"
        data={STATE_CHOICES}
        onChange={(event) => narrow({ state: event.target.value || undefined })}
      />
      <CsvButton path={pathWith({ format: 'csv' })} />
    </Group>
  );
  const noun = filter.excluded ? 'excluded change' : 'change';
  return (
    <Panel title="Waiting to ship" note={controls}>
      <Loaded query={response}>
        {({ count, items }) => (
          <>
            <Text size="sm" c="dimmed" mb="xs" role="status">
              {count === 0
                ? `No ${filter.state ?? ''} ${noun} is waiting.`
                : `${counted(count, noun)} not in production now, oldest first`}
            </Text>
            <ul className={classes.list} aria-busy={response.isPlaceholderData}>
              {items.map((change) => (
                <WaitingRow key={change.id} change={change} />
              ))}
            </ul>
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
