import { Button, CloseButton, Group, Input, Stack, TextInput } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { asObject, type ControlProps } from './fields';
import { problemsBelow, sentenceOf } from './problems';

type Row = [key: string, value: unknown];

interface Props extends ControlProps<'record'> {
  entryInput: (props: ControlProps) => ReactNode;
}

export function RecordInput({ field, value, onChange, errors, entryInput }: Props): ReactNode {
  // While they are typed, keys may be blank or alike, which an object cannot hold.
  const [rows, setRows] = useState<Row[]>(() => Object.entries(asObject(value ?? field.fallback)));
  const change = (next: Row[]): void => {
    setRows(next);
    onChange(Object.fromEntries(next.filter(([key]) => key !== '')));
  };
  const replace = (index: number, ...next: Row[]): void =>
    change(rows.flatMap((row, at) => (at === index ? next : [row])));
  const isOverridden = (key: string, index: number): boolean =>
    key !== '' && rows.slice(index + 1).some(([later]) => later === key);
  return (
    <Input.Wrapper
      role="group"
      aria-label={field.label}
      labelElement="div"
      label={field.label}
      description={field.description}
      error={sentenceOf(errors.filter((problem) => problem.field === ''))}
    >
      <Stack gap="xs" mt="xs">
        {rows.map(([key, entry], index) => (
          <Group key={index} align="flex-start" gap="xs" wrap="nowrap">
            <Group grow flex={1} align="flex-start" gap="xs">
              <TextInput
                required
                label={field.keyLabel}
                value={key}
                error={isOverridden(key, index) && 'Is listed again below'}
                onChange={({ target }) => replace(index, [target.value, entry])}
              />
              {entryInput({
                field: field.entry,
                value: entry,
                onChange: (next) => replace(index, [key, next]),
                errors: key ? problemsBelow(errors, key) : [],
              })}
            </Group>
            <CloseButton mt={29} aria-label={`Remove ${key || 'this row'}`} onClick={() => replace(index)} />
          </Group>
        ))}
        <Group>
          <Button
            variant="default"
            size="xs"
            leftSection={<Plus size={14} />}
            onClick={() => change([...rows, ['', field.entry.kind === 'group' ? {} : '']])}
          >
            Add a row
          </Button>
        </Group>
      </Stack>
    </Input.Wrapper>
  );
}
