import { projectService, type Project } from '@leadline/contracts';
import { Button, Group, Modal, Text, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { client } from '../api/client';
import { errorAt } from '../forms/problems';
import { useIsAdmin } from '../session/session';
import { useDraft } from './draft';
import { FormSection } from './section';

export function GeneralSection({ project: { name, description } }: { project: Project }): ReactNode {
  const draft = useDraft({ name, description }, (body) => client.call(projectService, 'updateProject', { name, body }));
  const [isAsking, { open: ask, close }] = useDisclosure();
  const errors = { name: errorAt(draft.error, 'name'), description: errorAt(draft.error, 'description') };
  const rename = (): void => {
    close();
    draft.save();
  };
  return (
    <FormSection
      title="General"
      description="How the project appears in lists and reports."
      draft={{ ...draft, save: draft.value.name === name ? draft.save : ask }}
      showsError={Boolean(errors.name ?? errors.description)}
    >
      <TextInput
        label="Name"
        disabled={!useIsAdmin()}
        value={draft.value.name}
        onChange={(event) => draft.edit({ name: event.target.value })}
        error={errors.name}
      />
      <TextInput
        label="Description"
        value={draft.value.description}
        onChange={(event) => draft.edit({ description: event.target.value })}
        error={errors.description}
      />
      <Modal opened={isAsking} onClose={close} title={`Rename to “${draft.value.name}”?`}>
        <Text size="sm">
          Its numbers and the links to these pages stay. Scripts and SQL queries that use the old name will need the new
          one.
        </Text>
        <Group justify="flex-end" mt="md">
          <Button variant="default" onClick={close}>
            Cancel
          </Button>
          <Button onClick={rename} data-autofocus>
            Rename
          </Button>
        </Group>
      </Modal>
    </FormSection>
  );
}
