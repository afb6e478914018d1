import type { JsonObject } from '@leadline/contracts';
import { Button, Fieldset, Text } from '@mantine/core';
import { noop, useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { client, refetchAll } from '../api/client';
import { bodyOf, fieldsOf, isEdited, withoutField } from '../forms/fields';
import { Form, FormFooter } from '../forms/form';
import { problemsOf } from '../forms/problems';
import { SchemaForm } from '../forms/schema-form';
import { SecretsAreStored } from '../forms/secret-input';
import { useUnsavedEdits } from '../forms/unsaved';
import { can, connectionApi, connectionsApi, showTestSuccess, testConnection, type Saved, type Source } from './source';

interface Props {
  source: Source;
  /** The connection to edit. Absent for a new one. */
  connection?: Saved;
  /** Names a new connection, so that the form need not ask. */
  nameFor?: (fields: JsonObject) => Promise<string>;
  onSaved: (connection: Saved) => void;
  onCancel: () => void;
}

export function ConnectionForm({ source, connection, nameFor, onSaved, onCancel }: Props): ReactNode {
  const schema = nameFor ? withoutField(source.forms.connection, 'name') : source.forms.connection;
  const [draft, setDraft] = useState<JsonObject>(connection ?? {});
  const body = bodyOf(schema, draft);
  const markSaved = useUnsavedEdits(isEdited(draft, connection));
  const save = useMutation({
    mutationFn: async () =>
      connection
        ? client.send<Saved>('PATCH', connectionApi(source, connection), body)
        : client.send<Saved>('POST', connectionsApi(source), nameFor ? { ...body, name: await nameFor(body) } : body),
    onSuccess: (saved) => {
      markSaved();
      void refetchAll();
      onSaved(saved);
    },
  });
  const test = useMutation({
    mutationFn: () => testConnection(source, connection, body),
    onMutate: save.reset,
  });
  const testAndSave = (): void =>
    // A callback given here is dropped if the dialog closes first, so that a cancelled test saves nothing.
    test.mutate(undefined, {
      onSuccess: (message) => void save.mutateAsync().then(() => showTestSuccess(message), noop),
    });
  const error = save.error ?? test.error;
  const isRefusedByTool = test.isError && problemsOf(test.error).length === 0;
  const saveLabel = can(source, 'test') ? 'Test and save' : 'Save';
  const isBusy = test.isPending || save.isPending;
  return (
    <Form onSubmit={can(source, 'test') ? testAndSave : save.mutate}>
      {source.issuesKey && !connection && (
        <Text size="sm">You get an address and a key, with which your CI server or pager sends its records.</Text>
      )}
      <Fieldset variant="unstyled" disabled={isBusy}>
        <SecretsAreStored value={connection !== undefined}>
          <SchemaForm
            schema={schema}
            value={draft}
            onChange={setDraft}
            errors={problemsOf(error)}
            focusKey={fieldsOf(schema)[0]?.key}
          />
        </SecretsAreStored>
      </Fieldset>
      <FormFooter schema={schema} error={error} onCancel={onCancel}>
        {isRefusedByTool && (
          <Button variant="default" disabled={isBusy} onClick={() => save.mutate()}>
            Save anyway
          </Button>
        )}
        <Button type="submit" autoFocus={fieldsOf(schema).length === 0} loading={isBusy}>
          {nameFor ? 'Connect' : saveLabel}
        </Button>
      </FormFooter>
    </Form>
  );
}
