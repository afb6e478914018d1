import type { FieldProblem, JsonObject } from '@leadline/contracts';
import { Checkbox, Paper, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { asObject, withField, type ControlProps, type Field } from './fields';
import { problemsBelow, sentenceOf } from './problems';
import { RecordInput } from './record-input';
import { ValueInput } from './value-input';

interface Props {
  fields: Field[];
  value: JsonObject;
  onChange: (value: JsonObject) => void;
  errors: FieldProblem[];
  focusKey?: string;
}

function focusFirstInput(field: HTMLElement | null): void {
  const input = field?.querySelector<HTMLElement>(':is(input, textarea, button):not([type=hidden], :disabled)');
  // A dialog moves the focus once it has opened, to the element with this mark.
  input?.setAttribute('data-autofocus', '');
  input?.focus();
}

export function FieldInputs({ fields, value, onChange, errors, focusKey }: Props): ReactNode {
  return fields.map((field) => {
    const input = (
      <FieldInput
        key={field.key}
        field={field}
        value={value[field.key]}
        onChange={(next) => onChange(withField(value, field.key, next))}
        errors={problemsBelow(errors, field.key)}
      />
    );
    return field.key === focusKey ? (
      <div key={field.key} ref={focusFirstInput}>
        {input}
      </div>
    ) : (
      input
    );
  });
}

function FieldInput({ field, ...props }: ControlProps): ReactNode {
  if (field.kind === 'group') return <GroupInput field={field} {...props} />;
  if (field.kind !== 'record') return <ValueInput field={field} {...props} />;
  return <RecordInput field={field} {...props} entryInput={(entry) => <EntryInput {...entry} />} />;
}

/** A record's entry stands in a row, without a frame of its own. */
function EntryInput({ field, value, ...props }: ControlProps): ReactNode {
  return field.kind === 'group' ? (
    <FieldInputs fields={field.fields} value={asObject(value)} {...props} />
  ) : (
    <FieldInput field={field} value={value} {...props} />
  );
}

/** An optional group is switched on or off as a whole. */
function GroupInput({ field, value, onChange, errors }: ControlProps<'group'>): ReactNode {
  const isAlwaysOn = field.required || field.fallback !== undefined;
  const isOn = isAlwaysOn || value != null;
  return (
    <Stack gap="xs" role="group" aria-label={field.label}>
      <Checkbox
        label={field.label}
        description={field.description}
        error={sentenceOf(errors.filter((problem) => problem.field === ''))}
        disabled={isAlwaysOn}
        checked={isOn}
        onChange={({ target }) => onChange(target.checked ? {} : undefined)}
      />
      {isOn && (
        <Paper withBorder p="md">
          <Stack>
            <FieldInputs
              fields={field.fields}
              value={asObject(value ?? field.fallback)}
              onChange={onChange}
              errors={errors}
            />
          </Stack>
        </Paper>
      )}
    </Stack>
  );
}
