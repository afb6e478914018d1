import { freeName, type JsonObject } from '@leadline/contracts';
import { Button, Checkbox, SimpleGrid, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { client, refetchAll } from '../../api/client';
import { bodyOf, isEdited } from '../../forms/fields';
import { Form, FormFooter } from '../../forms/form';
import { problemsOf } from '../../forms/problems';
import { SchemaForm } from '../../forms/schema-form';
import { useUnsavedEdits } from '../../forms/unsaved';
import { nameOf, pluralOf, putScopes, type ConnectionSetup, type Scope } from '../scopes/scopes';
import { can, type Saved } from '../source';
import { Preview, usePreview } from './preview';

export interface RulesTarget {
  /** The rules to edit. Absent for new ones. */
  rules?: Saved;
  /** The scope that new rules are for. */
  scope?: Scope;
}

interface Props extends RulesTarget {
  setup: ConnectionSetup;
  focusKey: string | undefined;
  onClose: () => void;
}

function newRules({ source, ruleSets }: ConnectionSetup, scope: Scope | undefined): JsonObject {
  const taken = ruleSets.map(({ name }) => name);
  if (scope) return { name: freeName(nameOf(source, scope), taken) };
  return { name: taken.length === 0 ? 'Standard' : '' };
}

export function RulesForm({ setup, rules, scope, focusKey, onClose }: Props): ReactNode {
  const { source, api, scopes } = setup;
  const schema = source.forms.scopeConfig ?? {};
  const [initial] = useState(rules ?? newRules(setup, scope));
  const [draft, setDraft] = useState(initial);
  const [id, setId] = useState(rules?.id);
  const [appliesToRest, setAppliesToRest] = useState(!rules && !scope);
  const markSaved = useUnsavedEdits(isEdited(draft, initial) || (rules !== undefined && appliesToRest));
  const withoutRules = scopes.filter(({ scopeConfigId }) => scopeConfigId === null);
  const gaining = withoutRules.filter(({ scopeId }) => appliesToRest || scopeId === scope?.scopeId);
  const affected = [...scopes.filter(({ scopeConfigId }) => scopeConfigId === id), ...gaining];
  const body = bodyOf(schema, draft);
  const preview = usePreview(setup, body, affected);
  const save = useMutation({
    mutationFn: async () => {
      const saved = await (id
        ? client.send<Saved>('PATCH', `${api}/scope-configs/${id}`, body)
        : client.send<Saved>('POST', `${api}/scope-configs`, body));
      // If the next step fails, a second try must not create the rules again.
      setId(saved.id);
      if (gaining.length > 0) await putScopes(api, gaining, saved.id);
    },
    onSuccess: () => {
      markSaved();
      onClose();
      void refetchAll();
    },
  });
  const change = (next: JsonObject): void => {
    setDraft(next);
    if (save.isError) save.reset();
  };
  return (
    <Form onSubmit={save.mutate}>
      <SimpleGrid cols={{ base: 1, sm: can(source, 'preview') ? 2 : 1 }} spacing="xl">
        <Stack>
          <SchemaForm
            schema={schema}
            value={draft}
            onChange={change}
            errors={problemsOf(save.error ?? preview.error)}
            focusKey={focusKey}
          />
          {withoutRules.length > (scope ? 1 : 0) && (
            <Checkbox
              label={`Use for all ${pluralOf(source)} without rules (${withoutRules.length})`}
              checked={appliesToRest}
              onChange={({ target }) => setAppliesToRest(target.checked)}
            />
          )}
        </Stack>
        {can(source, 'preview') && <Preview preview={preview} rules={body} />}
      </SimpleGrid>
      <FormFooter schema={schema} error={save.error} onCancel={onClose}>
        <Button type="submit" loading={save.isPending}>
          Save
        </Button>
      </FormFooter>
    </Form>
  );
}
