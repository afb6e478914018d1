import { projectService, type Project } from '@leadline/contracts';
import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { client, clearCache } from '../api/client';
import { discardAllEdits } from '../forms/unsaved';
import { ConfirmButton } from '../ui/confirm-button';
import { Section } from './section';

export function DeleteSection({ project: { name } }: { project: Project }): ReactNode {
  const navigate = useNavigate();
  async function remove(): Promise<void> {
    await client.call(projectService, 'deleteProject', { name });
    await clearCache();
    discardAllEdits();
    await navigate('/projects');
  }
  return (
    <Section title="Delete" description="This cannot be undone.">
      <Group justify="space-between">
        <Text size="sm">Connections, and what was collected through them, stay for other projects.</Text>
        <ConfirmButton
          label="Delete the project"
          question={`Delete “${name}”?`}
          consequence="Its settings and numbers are removed, and its runs are cancelled."
          onConfirm={remove}
        />
      </Group>
    </Section>
  );
}
