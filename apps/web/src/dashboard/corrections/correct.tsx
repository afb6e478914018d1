import {
  doraService,
  MAX_REASON_LENGTH,
  type CorrectionAction,
  type DoraDeployment,
  type DoraIncident,
  type DoraRows,
  type NewCorrection,
  type RowCorrection,
} from '@leadline/contracts';
import { Anchor, Button, Group, NativeSelect, Paper, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { DateTime } from 'luxon';
import { useRef, useState, type ReactNode } from 'react';
import { client, query } from '../../api/client';
import { Form, FormFooter } from '../../forms/form';
import { EditArea, useUnsavedEdits } from '../../forms/unsaved';
import { useProject } from '../../project/project';
import { useCanEdit } from '../../session/session';
import { Loaded } from '../../ui/loaded';
import { deploymentTitle } from '../rows/row';
import { timeText, withLocalTimes } from '../view/times';
import { useView } from '../view/use-view';
import { CorrectionNote } from './correction-note';
import { useCorrection } from './use-correction';

const ACTIONS: Record<CorrectionAction, { label: string; effect: string }> = {
  reassignIncident: { label: 'Reassign', effect: 'The incident will count against the deployment that you choose.' },
  dismissIncident: { label: 'Dismiss', effect: 'The incident will count against no deployment.' },
  markFailed: { label: 'Mark as failed', effect: 'The deployment will count as failed.' },
  markFine: {
    label: 'Mark as fine',
    effect: 'No incident, rollback, revert or hotfix will count against this deployment.',
  },
  excludeChange: { label: 'Exclude', effect: 'The change will count neither towards the lead time nor as waiting.' },
};

const CANDIDATES = 500;

function DeploymentSelect({
  incident,
  onChange,
}: {
  incident: DoraIncident;
  onChange: (id: string) => void;
}): ReactNode {
  const { tz } = useView().range;
  const input = { name: useProject().name, from: '1970-01-01', to: incident.createdAt, pageSize: CANDIDATES };
  return (
    <Loaded query={useQuery(query(doraService, 'listDeployments', input))} height={60}>
      {(answer) => (
        <NativeSelect
          label="Deployment that caused it"
          description="Those before the incident, newest first"
          required
          withAsterisk={false}
          defaultValue=""
          data={[
            { value: '', label: 'Choose one' },
            ...(answer as DoraRows<DoraDeployment>).items
              .filter(({ id }) => id !== incident.deploymentId)
              .map((one) => ({ value: one.id, label: `${timeText(one.finishedAt, tz)} · ${deploymentTitle(one)}` })),
          ]}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Loaded>
  );
}

interface FormProps {
  action: CorrectionAction;
  recordId: string;
  incident?: DoraIncident;
  onClose: () => void;
}

/** The API's words for the fields, in those of the form. */
function inFormWords(error: Error | null, tz: string): Error | null {
  const message = error?.message
    .replace('deploymentId:', 'The deployment')
    .replace('recoveredAt:', 'The recovery')
    .replace('reason:', 'The reason');
  return message ? new Error(withLocalTimes(message, tz)) : null;
}

/** In the row, not in a dialog, so that the record stays in sight. */
function CorrectionForm({ action, recordId, incident, onClose }: FormProps): ReactNode {
  const { tz } = useView().range;
  const [body, setBody] = useState<NewCorrection>({ action, recordId, reason: '' });
  const save = useCorrection((name) => client.call(doraService, 'addCorrection', { name, body }));
  useUnsavedEdits(body.reason.trim() !== '' && !save.isPending && !save.isSuccess);
  const { label, effect } = ACTIONS[action];
  return (
    <Paper withBorder p="sm" mt="xs">
      <Form onSubmit={() => save.mutate()}>
        <Text size="sm">{effect} You can undo this.</Text>
        <TextInput
          label="Reason"
          required
          withAsterisk={false}
          autoFocus
          maxLength={MAX_REASON_LENGTH}
          onChange={(event) => setBody({ ...body, reason: event.target.value })}
        />
        {action === 'reassignIncident' && incident && (
          <DeploymentSelect incident={incident} onChange={(deploymentId) => setBody({ ...body, deploymentId })} />
        )}
        {action === 'markFailed' && (
          <TextInput
            type="datetime-local"
            label="Recovered at"
            description={`In ${tz}. Without it, the deployment has no recovery time`}
            onChange={({ target }) =>
              setBody({ ...body, recoveredAt: DateTime.fromISO(target.value, { zone: tz }).toISO() ?? undefined })
            }
          />
        )}
        <FormFooter error={inFormWords(save.error, tz)} onCancel={onClose}>
          <Button type="submit" loading={save.isPending}>
            {label}
          </Button>
        </FormFooter>
      </Form>
    </Paper>
  );
}

interface Props extends Pick<FormProps, 'incident'> {
  record: { id: string; correction: RowCorrection | null };
  actions: CorrectionAction[];
}

/** A row's correction, or for an editor the ways to make one. */
export function Correct({ record: { id, correction }, actions, incident }: Props): ReactNode {
  const canEdit = useCanEdit();
  const [chosen, choose] = useState<CorrectionAction | null>(null);
  const opener = useRef<HTMLElement>(null);
  // The form goes with its correction, and must not be back after an undo.
  if (correction && chosen) choose(null);
  if (correction) return <CorrectionNote correction={correction} />;
  if (!canEdit) return null;
  const close = (): void => {
    choose(null);
    opener.current?.focus();
  };
  return (
    <EditArea>
      {(confirm) => (
        <>
          <Group gap="md">
            {actions.map((action) => (
              <Anchor
                key={action}
                component="button"
                size="xs"
                py={4}
                aria-expanded={chosen === action}
                onClick={({ currentTarget }) => {
                  opener.current = currentTarget;
                  confirm(() => choose(chosen === action ? null : action));
                }}
              >
                {ACTIONS[action].label}…
              </Anchor>
            ))}
          </Group>
          {chosen && <CorrectionForm key={chosen} action={chosen} recordId={id} incident={incident} onClose={close} />}
        </>
      )}
    </EditArea>
  );
}
