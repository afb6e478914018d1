import { projectService, type SyncOptions } from '@leadline/contracts';
import { Button, Menu } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { ChevronDown, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { client, refetchAll } from '../api/client';
import { useCanEdit } from '../session/session';
import { notifyError } from '../ui/problem';

export function SyncButton({ blueprintId }: { blueprintId: number }): ReactNode {
  const sync = useMutation({
    mutationFn: (body: Partial<SyncOptions>) =>
      client.call(projectService, 'triggerBlueprint', { id: blueprintId, body }),
    onSuccess: refetchAll,
    onError: notifyError('The sync did not start'),
  });
  if (!useCanEdit()) return null;
  return (
    <Button.Group>
      <Button
        variant="default"
        leftSection={<RefreshCw size={16} />}
        loading={sync.isPending}
        onClick={() => sync.mutate({})}
      >
        Sync now
      </Button>
      <Menu position="bottom-end">
        <Menu.Target>
          <Button variant="default" px="xs" aria-label="Other ways to sync">
            <ChevronDown size={16} />
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={() => sync.mutate({ skipCollectors: true })}>Apply the rules without fetching</Menu.Item>
          <Menu.Item onClick={() => sync.mutate({ fullSync: true })}>Fetch everything again</Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </Button.Group>
  );
}
