import { doraService, type CorrectionAction, type CorrectionStatus, type RowCorrection } from '@leadline/contracts';
import { Box, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { client } from '../../api/client';
import { useCanEdit } from '../../session/session';
import { Problem } from '../../ui/problem';
import { Facts, Time } from '../rows/row';
import { useCorrection } from './use-correction';

const DONE: Record<CorrectionAction, string> = {
  reassignIncident: 'Reassigned',
  dismissIncident: 'Dismissed',
  markFailed: 'Marked as failed',
  markFine: 'Marked as fine',
  excludeChange: 'Excluded',
};

const STATUSES: Record<CorrectionStatus, string | null> = {
  applied: null,
  pending: 'Not in the numbers yet: they are being calculated again.',
  recordMissing: 'It has no effect: the project no longer has this record.',
  deploymentMissing: 'It has no effect: the project no longer has that deployment.',
  overruled: 'It has no effect: another correction of the deployment overrules it.',
};

/** What was corrected and why, with a way to undo it. `children` are further facts. */
export function CorrectionNote({
  correction,
  children,
}: {
  correction: RowCorrection;
  children?: ReactNode;
}): ReactNode {
  const { id, action, reason, status, createdAt } = correction;
  const canEdit = useCanEdit();
  const undo = useCorrection((name) => client.call(doraService, 'undoCorrection', { name, id }));
  return (
    <Box mt="xs" pl="sm" style={{ borderLeft: '2px solid var(--mantine-primary-color-filled)' }}>
      <Group justify="space-between" align="flex-start" wrap="nowrap">
        <div>
          <b>{DONE[action]}:</b> {reason}
          <Facts>
            <Time at={createdAt} />
            {children}
          </Facts>
          <Text size="xs" fw={600} role="status">
            {STATUSES[status]}
          </Text>
        </div>
        {canEdit && (
          <Button
            variant="default"
            size="compact-xs"
            flex="none"
            loading={undo.isPending}
            onClick={() => undo.mutate()}
          >
            Undo
          </Button>
        )}
      </Group>
      <Problem error={undo.error} />
    </Box>
  );
}
