import { Group, NativeSelect, SegmentedControl, Select } from '@mantine/core';
import { Globe } from 'lucide-react';
import type { ReactNode } from 'react';
import { CustomDates } from './custom-dates';
import { PRESETS } from './range';
import { useView } from './use-view';

const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')];
const RANGES = Object.entries(PRESETS).map(([value, { label }]) => ({ value, label }));
const INTERVALS = ['day', 'week', 'month'].map((value) => ({ value, label: `By ${value}` }));

function IntervalSelect(): ReactNode {
  const { range, go } = useView();
  return (
    <NativeSelect
      aria-label="Interval"
      data={INTERVALS}
      value={range.interval}
      onChange={(event) => go({ interval: event.target.value })}
    />
  );
}

/** The range and the time zone, with a page's own controls between them. */
export function Controls({ children = <IntervalSelect /> }: { children?: ReactNode }): ReactNode {
  const { range, go } = useView();
  return (
    <Group justify="space-between" gap="xs">
      <Group gap="xs">
        <SegmentedControl
          aria-label="Range"
          bd="1px solid var(--mantine-color-default-border)"
          p={3}
          data={RANGES}
          value={range.preset ?? ''}
          onChange={(preset) => go({ range: preset, from: undefined, to: undefined })}
        />
        <CustomDates />
      </Group>
      <Group gap="xs">
        {children}
        <Select
          aria-label="Time zone"
          w={210}
          leftSection={<Globe size={16} />}
          searchable
          limit={50}
          allowDeselect={false}
          nothingFoundMessage="No such zone"
          comboboxProps={{ keepMounted: false }}
          data={[...new Set([range.tz, ...ZONES])]}
          value={range.tz}
          onFocus={(event) => event.target.select()}
          onChange={(tz) => go({ tz: tz ?? undefined })}
        />
      </Group>
    </Group>
  );
}
