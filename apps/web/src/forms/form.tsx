import type { JsonObject } from '@leadline/contracts';
import { Button, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Problem } from '../ui/problem';
import { fieldsOf } from './fields';
import { problemsBelow, problemsOf } from './problems';
import { useConfirmDiscard } from './unsaved';

export function Form({ onSubmit, children }: { onSubmit: () => void; children: ReactNode }): ReactNode {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      <Stack>{children}</Stack>
    </form>
  );
}

interface Props {
  /** The form above, whose fields show their own problems. */
  schema?: JsonObject;
  error: Error | null;
  onCancel: () => void;
  /** The buttons that save. */
  children: ReactNode;
}

/** The end of a form in a dialog: any error that no field shows, and the buttons. */
export function FormFooter({ schema = {}, error, onCancel, children }: Props): ReactNode {
  const confirm = useConfirmDiscard();
  const isShown = fieldsOf(schema).some(({ key }) => problemsBelow(problemsOf(error), key).length > 0);
  return (
    <>
      <Problem error={isShown ? null : error} />
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={() => confirm(onCancel)}>
          Cancel
        </Button>
        {children}
      </Group>
    </>
  );
}
