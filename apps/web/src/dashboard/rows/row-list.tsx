import { counted, type DoraRows } from '@leadline/contracts';
import { Group, NativeSelect, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Inbox } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { pathQuery } from '../../api/client';
import { useProject } from '../../project/project';
import { Empty } from '../../ui/empty';
import { Loaded } from '../../ui/loaded';
import { Pager } from '../../ui/pager';
import { STAGES } from '../charts/lead-time-stages';
import type { Selection } from '../view/selection';
import { useView } from '../view/use-view';
import { CsvButton, RemovedCheckbox } from './list-controls';
import { ItemRow, LISTINGS, rowsPath, type Item } from './listings';
import classes from './row.module.css';

const PAGE_SIZE = 20;
const SORTS = [
  { value: 'newest', label: 'Newest first' },
  { value: 'slowest', label: 'Slowest first' },
  { value: 'fastest', label: 'Fastest first' },
  ...STAGES.map(({ name, sort }) => ({ value: sort, label: `Longest ${name.toLowerCase()} first` })),
];

export function RowList({ selection }: { selection: Selection }): ReactNode {
  const { name } = useProject();
  const { range, go } = useView();
  const { rows, sort = 'newest', page = 1 } = selection;
  const { removed, noun: plainNoun } = LISTINGS[rows];
  const noun = removed && selection.removed ? `${removed} ${plainNoun}` : plainNoun;
  const top = useRef<HTMLDivElement>(null);
  const goToPage = (next: number): void => {
    go({ page: next });
    top.current?.scrollIntoView({ block: 'end' });
  };
  const response = useQuery({
    ...pathQuery<DoraRows<Item>>(rowsPath(name, range, selection, { page, pageSize: PAGE_SIZE })),
    // Keeps the pager and the order's field, and so the focus, in place.
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={response} height={320}>
      {({ count, items }) => (
        <div>
          <Group ref={top} gap="xs" mb="sm">
            <Text fw={600} mr="auto" role="status">
              {count > 0 && counted(count, noun)}
            </Text>
            {removed && (
              <RemovedCheckbox
                word={removed}
                checked={Boolean(selection.removed)}
                onChange={(checked) => go({ removed: checked ? 'true' : undefined, page: undefined })}
              />
            )}
            {rows === 'changes' && count > 0 && (
              <NativeSelect
                aria-label="Order"
                size="xs"
                data={SORTS}
                value={sort}
                onChange={(event) => go({ sort: event.target.value, page: undefined })}
              />
            )}
            {count > 0 && <CsvButton path={rowsPath(name, range, selection, { format: 'csv' })} />}
          </Group>
          {count === 0 && <Empty icon={Inbox} title={`No ${noun}s in this period`} />}
          <ul className={classes.list} aria-busy={response.isPlaceholderData}>
            {items.map((item) => (
              <ItemRow key={item.id} item={item} />
            ))}
          </ul>
          <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={goToPage} />
        </div>
      )}
    </Loaded>
  );
}
