import { METRIC_NAMES, METRIC_WORDS, type OverviewSort } from '@leadline/contracts';
import { NativeSelect } from '@mantine/core';
import { ArrowDownUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Changes } from '../dashboard/view/selection';

const SORTS: { group: string; items: { value: OverviewSort; label: string }[] }[] = [
  { group: 'Project', items: [{ value: 'name', label: 'Name' }] },
  { group: 'Value', items: METRIC_NAMES.map((metric) => ({ value: metric, label: METRIC_WORDS[metric].title })) },
  {
    group: 'Change against the period before',
    items: METRIC_NAMES.map((metric) => ({
      value: `${metric}Change`,
      label: `Change in ${METRIC_WORDS[metric].title.toLowerCase()}`,
    })),
  },
];

export interface Sorting {
  sort: OverviewSort;
  order: 'asc' | 'desc';
}

/** Names from A, and numbers from the worst. */
function usualOrder(sort: OverviewSort): Sorting['order'] {
  return sort === 'name' || sort.startsWith('deploymentFrequency') ? 'asc' : 'desc';
}

export function sortingOf(search: URLSearchParams): Sorting {
  const sort = SORTS.flatMap(({ items }) => items).find(({ value }) => value === search.get('sort'))?.value ?? 'name';
  const order = search.get('order');
  return { sort, order: order === 'asc' || order === 'desc' ? order : usualOrder(sort) };
}

/** The URL parameter changes that show the first page of a sort. */
export function sortingBy(sort: string): Changes {
  return { sort, order: undefined, page: undefined };
}

export function SortFields({ sort, order, go }: Sorting & { go: (changes: Changes) => void }): ReactNode {
  const usual = usualOrder(sort);
  const orders = [
    { value: usual, label: sort === 'name' ? 'A to Z' : 'Worst first' },
    { value: usual === 'asc' ? 'desc' : 'asc', label: sort === 'name' ? 'Z to A' : 'Best first' },
  ];
  return (
    <>
      <NativeSelect
        aria-label="Sort by"
        w={230}
        leftSection={<ArrowDownUp size={16} />}
        data={SORTS}
        value={sort}
        onChange={(event) => go(sortingBy(event.target.value))}
      />
      <NativeSelect
        aria-label="Order"
        data={orders}
        value={order}
        onChange={(event) => go({ order: event.target.value, page: undefined })}
      />
    </>
  );
}
