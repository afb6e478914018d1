import { invalid, type JsonObject } from '@leadline/contracts';
import { Button } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { refetchAll } from '../../api/client';
import { isEdited, withoutField } from '../../forms/fields';
import { Form, FormFooter } from '../../forms/form';
import { problemsBelow, problemsOf } from '../../forms/problems';
import { SchemaForm } from '../../forms/schema-form';
import { useUnsavedEdits } from '../../forms/unsaved';
import { RulesSelect } from '../rules/rules-select';
import { defaultRulesId, isAdded, putScopes, type ConnectionSetup } from './scopes';

/** For a source that cannot list what it has. */
export function ScopeForm({ setup, onClose }: { setup: ConnectionSetup; onClose: () => void }): ReactNode {
  const { forms, scopes } = setup.source;
  const schema = withoutField(forms.scope ?? {}, 'scopeConfigId');
  const [draft, setDraft] = useState<JsonObject>({});
  const [rulesId, setRulesId] = useState(defaultRulesId(setup));
  useUnsavedEdits(isEdited(draft));
  const add = useMutation({
    mutationFn: async () => {
      if (isAdded(setup, draft)) throw invalid(`data[0].${scopes?.idField}`, 'has been added already');
      await putScopes(setup.api, [draft], rulesId);
      await refetchAll();
    },
    onSuccess: onClose,
  });
  const errors = problemsBelow(problemsOf(add.error), 'data[0]');
  return (
    <Form onSubmit={add.mutate}>
      <SchemaForm schema={schema} value={draft} onChange={setDraft} errors={errors} />
      <RulesSelect label="Rules" ruleSets={setup.ruleSets} value={rulesId} onChange={setRulesId} />
      <FormFooter error={errors.length > 0 ? null : add.error} onCancel={onClose}>
        <Button type="submit" loading={add.isPending}>
          Add
        </Button>
      </FormFooter>
    </Form>
  );
}
