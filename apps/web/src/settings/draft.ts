import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { refetchAll } from '../api/client';
import { useUnsavedEdits } from '../forms/unsaved';

export interface Draft<Value> {
  value: Value;
  state: 'clean' | 'edited' | 'saving' | 'saved';
  /** The error of the last attempt to save, which sent `submitted`. */
  error: Error | null;
  submitted: Partial<Value> | undefined;
  edit: (changes: Partial<Value>) => void;
  discard: () => void;
  save: () => void;
}

/**
 * Keeps edits apart from the stored value, so a refetch updates only untouched fields, and a save sends only edited
 * ones.
 */
export function useDraft<Value extends object>(
  stored: Value,
  send: (changes: Partial<Value>) => Promise<unknown>,
): Draft<Value> {
  const [changes, setChanges] = useState<Partial<Value>>();
  const saving = useMutation({
    mutationFn: send,
    async onSuccess(_, sent) {
      await refetchAll();
      setChanges((latest) => (latest === sent ? undefined : latest));
    },
  });
  useUnsavedEdits(changes !== undefined);
  return {
    value: { ...stored, ...changes },
    state: saving.isPending ? 'saving' : changes ? 'edited' : saving.isSuccess ? 'saved' : 'clean',
    error: saving.error,
    submitted: saving.variables,
    edit: (more) => setChanges((earlier) => ({ ...earlier, ...more })),
    discard() {
      setChanges(undefined);
      saving.reset();
    },
    save: () => saving.mutate(changes ?? {}),
  };
}
