import type { JsonObject } from '@leadline/contracts';
import { Button, Code, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { asObject } from '../../forms/fields';
import { Copyable } from './copyable';

export const KEY_VARIABLE = 'LEADLINE_KEY';

export function keyIn({ apiKey }: JsonObject): string {
  return String(asObject(apiKey).apiKey);
}

/** Only its button closes it, because the key cannot be shown again after a stray click. */
export function KeyDialog({ apiKey, onClose }: { apiKey: string; onClose: () => void }): ReactNode {
  return (
    <Modal
      opened
      onClose={onClose}
      closeOnClickOutside={false}
      closeOnEscape={false}
      withCloseButton={false}
      title="Your new key"
      size="lg"
    >
      <Stack>
        <Text size="sm">
          It is shown only once. Store it as the secret <Code>{KEY_VARIABLE}</Code> in the system that will send
          records.
        </Text>
        <Copyable label="Copy the key" text={apiKey} />
        <Button ml="auto" onClick={onClose}>
          I have saved it
        </Button>
      </Stack>
    </Modal>
  );
}
