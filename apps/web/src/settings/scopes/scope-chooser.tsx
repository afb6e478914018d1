import { Alert, Button, Checkbox, Group, Stack, Text, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Pager } from '../../ui/pager';
import { matching, type Catalog, type Choice } from './catalog';
import classes from './scope-chooser.module.css';
import { keyOf, withSelected, type Selection } from './selection';

const PAGE_SIZE = 8;

interface Props {
  catalog: Catalog;
  selection: Selection;
  onChange: (selection: Selection) => void;
  /** Draws a row around its checkbox. */
  renderRow: (choice: Choice, checkbox: ReactNode) => ReactNode;
}

export function ScopeChooser({ catalog, selection, onChange, renderRow }: Props): ReactNode {
  const [{ search, page: wantedPage }, setView] = useState({ search: '', page: 1 });
  const found = matching(catalog.choices, search);
  const page = Math.min(wantedPage, Math.ceil(found.length / PAGE_SIZE) || 1);
  const areAllSelected = found.every((choice) => selection.has(keyOf(choice)));

  const rows = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map((choice) => {
    const checkbox = (
      <Checkbox
        label={choice.label}
        description={choice.origin}
        checked={selection.has(keyOf(choice))}
        onChange={({ target }) => onChange(withSelected(selection, [choice], target.checked))}
      />
    );
    return <li key={keyOf(choice)}>{renderRow(choice, checkbox)}</li>;
  });

  return (
    <Stack gap="xs">
      {catalog.errors.length > 0 && (
        <Alert color="yellow">Some scopes are missing here. {catalog.errors.join('; ')}</Alert>
      )}
      <TextInput
        type="search"
        aria-label="Search scopes"
        placeholder="Search repositories, jobs and boards"
        leftSection={<Search size={16} />}
        value={search}
        onChange={(event) => setView({ search: event.target.value, page: 1 })}
        // Enter would send the form around it.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <Group justify="space-between" mih={26}>
        <Text size="sm" c="dimmed" aria-live="polite">
          {found.length === 0 && 'Nothing found. '}
          {selection.size.toLocaleString('en')} selected
        </Text>
        {found.length > 1 && (
          <Button
            variant="subtle"
            size="compact-sm"
            onClick={() => onChange(withSelected(selection, found, !areAllSelected))}
          >
            {areAllSelected ? 'Deselect' : 'Select'} all {found.length.toLocaleString('en')}
          </Button>
        )}
      </Group>
      {rows.length > 0 && (
        <div>
          <ul className={classes.list} aria-label="Scopes">
            {rows}
          </ul>
          <Pager
            count={found.length}
            pageSize={PAGE_SIZE}
            page={page}
            onChange={(to) => setView({ search, page: to })}
          />
        </div>
      )}
    </Stack>
  );
}
