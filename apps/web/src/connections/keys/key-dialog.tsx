import type { JsonObject } from '@leadline/contracts';
import { Button, Code, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { asObject } from '../../forms/fields';
import { Copyable } from './copyable';

export const KEY_VARIABLE = 'LEADLINE_KEY';

export function keyIn({ apiKey }: JsonObject): string {
  return String(asObject(apiKey).apiKey);
}

export function KeyDialog({ apiKey, onClose }: { apiKey: string; onClose: () => void }): ReactNode {
  return (
    <SecretDialog noun="key" secret={apiKey} onClose={onClose}>
      Store it as the secret <Code>{KEY_VARIABLE}</Code> in the system that will send records.
    </SecretDialog>
  );
}

interface Props {
  noun: string;
  secret: string;
  onClose: () => void;
  /** What to do with it. */
  children: ReactNode;
}

/** Only its button closes it, because the secret cannot be shown again after a stray click. */
export function SecretDialog({ noun, secret, onClose, children }: Props): ReactNode {
  return (
    <Modal
      opened
      onClose={onClose}
      closeOnClickOutside={false}
      closeOnEscape={false}
      withCloseButton={false}
      title={`Your new ${noun}`}
      size="lg"
    >
      <Stack>
        <Text size="sm">It is shown only once. {children}</Text>
        <Copyable label={`Copy the ${noun}`} text={secret} />
        <Button ml="auto" onClick={onClose}>
          I have saved it
        </Button>
      </Stack>
    </Modal>
  );
}
