import {
  Autocomplete,
  Checkbox,
  Group,
  NumberInput,
  Select,
  Switch,
  TagsInput,
  Textarea,
  TextInput,
} from '@mantine/core';
import type { ReactNode } from 'react';
import type { ControlProps } from './fields';
import { sentenceOf } from './problems';
import { SecretInput } from './secret-input';

const MONOSPACE = { input: { fontFamily: 'var(--mantine-font-family-monospace)' } };

/** The input for a field that holds no other fields. */
export function ValueInput({ field, value, onChange, errors }: ControlProps): ReactNode {
  const { label, description, required, examples, fallback } = field;
  const shown = value === undefined ? fallback : value;
  const text = typeof shown === 'string' || typeof shown === 'number' ? String(shown) : '';
  const list = Array.isArray(shown) ? shown.map(String) : [];
  const labels = { label, description, error: sentenceOf(errors) };
  const input = { ...labels, required, placeholder: examples[0] && `e.g. ${examples[0]}` };
  const typed = {
    ...input,
    value: text,
    spellCheck: false,
    autoComplete: 'off',
    autoCapitalize: 'off',
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  switch (field.kind) {
    case 'secret':
      return <SecretInput {...input} value={value} onChange={onChange} />;
    case 'pattern':
      return <TextInput {...typed} styles={MONOSPACE} />;
    case 'multiline':
      return <Textarea {...typed} styles={MONOSPACE} rows={4} resize="vertical" />;
    case 'boolean':
      return <Switch {...labels} checked={shown === true} onChange={({ target }) => onChange(target.checked)} />;
    case 'list':
      return <TagsInput {...input} value={list} onChange={onChange} splitChars={[]} />;
    case 'choice':
      return <Select {...input} data={field.choices} value={text || null} onChange={onChange} allowDeselect={false} />;
    case 'choices':
      return (
        <Checkbox.Group {...labels} value={list} onChange={onChange}>
          <Group my="xs">
            {field.choices.map((choice) => (
              <Checkbox key={choice.value} {...choice} />
            ))}
          </Group>
        </Checkbox.Group>
      );
    case 'number': {
      const blank = field.nullable ? null : undefined;
      // An emptied field shows its default only as a placeholder. As a value, it would reappear while the user types.
      const held = field.nullable ? shown : value;
      return (
        <NumberInput
          {...input}
          hideControls
          placeholder={!field.nullable && typeof fallback === 'number' ? String(fallback) : input.placeholder}
          value={typeof held === 'number' ? held : ''}
          onValueChange={({ floatValue }) => onChange(floatValue ?? blank)}
        />
      );
    }
    default:
      return examples.length > 1 ? (
        <Autocomplete {...input} data={examples} value={text} onChange={onChange} />
      ) : (
        <TextInput {...typed} />
      );
  }
}
