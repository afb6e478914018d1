import { Checkbox, PasswordInput, Stack, type PasswordInputProps } from '@mantine/core';
import { createContext, use, type ReactNode } from 'react';

/** Whether the form edits a saved record, whose secrets the API never returns. */
export const SecretsAreStored = createContext(false);

interface Props extends Pick<PasswordInputProps, 'description' | 'error' | 'placeholder' | 'required'> {
  label: string;
  /** Blank keeps a stored secret, and null removes it. */
  value: unknown;
  onChange: (value: string | null) => void;
}

export function SecretInput({ value, onChange, ...input }: Props): ReactNode {
  const isStored = use(SecretsAreStored);
  return (
    <Stack gap={6}>
      <PasswordInput
        {...input}
        {...(isStored && { required: false, placeholder: value === null ? 'None' : 'Unchanged' })}
        autoComplete="new-password"
        value={typeof value === 'string' ? value : ''}
        onChange={({ target }) => onChange(target.value)}
      />
      {isStored && !input.required && (
        <Checkbox
          size="xs"
          label="Remove what is stored"
          aria-description={input.label}
          checked={value === null}
          onChange={({ target }) => onChange(target.checked ? null : '')}
        />
      )}
    </Stack>
  );
}
