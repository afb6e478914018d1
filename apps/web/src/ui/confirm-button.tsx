import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Problem } from './problem';

interface Props {
  label: string;
  question: string;
  consequence: string;
  onConfirm: () => Promise<unknown>;
  size?: 'xs' | 'sm';
}

/** A button that asks for confirmation, and shows any error in its dialog. */
export function ConfirmButton({ label, question, consequence, onConfirm, size }: Props): ReactNode {
  const [opened, { open, close }] = useDisclosure();
  const action = useMutation({ mutationFn: onConfirm, onSuccess: close });
  return (
    <>
      <Button variant={size === 'xs' ? 'subtle' : 'light'} color="red" size={size} onClick={open}>
        {label}
      </Button>
      <Modal opened={opened} onClose={close} onExitTransitionEnd={action.reset} title={question}>
        <Stack>
          <Text size="sm">{consequence}</Text>
          <Problem error={action.error} />
          <Group justify="flex-end">
            <Button variant="default" onClick={close} data-autofocus>
              Keep it
            </Button>
            <Button color="red" loading={action.isPending} onClick={() => action.mutate()}>
              {label}
            </Button>
          </Group>
        </Stack>
      </Modal>
    </>
  );
}
