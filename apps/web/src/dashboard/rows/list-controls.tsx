import { Button, Checkbox } from '@mantine/core';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { BASE_PATH } from '../../api/client';

/** `path` is below `/api`. */
export function CsvButton({ path }: { path: string }): ReactNode {
  return (
    <Button
      component="a"
      href={`${BASE_PATH}/api${path}`}
      download
      aria-label="Download as CSV"
      variant="default"
      size="xs"
      leftSection={<Download size={14} />}
    >
      CSV
    </Button>
  );
}

interface Props {
  word: 'excluded' | 'dismissed';
  checked: boolean;
  onChange: (checked: boolean) => void;
}

/** Switches a list to the rows that corrections took out of it. */
export function RemovedCheckbox({ word, checked, onChange }: Props): ReactNode {
  return (
    <Checkbox size="xs" label={`Only ${word}`} checked={checked} onChange={(event) => onChange(event.target.checked)} />
  );
}
