import type { JsonObject } from '@leadline/contracts';
import { Button, Checkbox, SimpleGrid, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { client, refetchAll } from '../../api/client';
import { bodyOf } from '../../forms/fields';
import { Form, FormFooter } from '../../forms/form';
import { problemsOf } from '../../forms/problems';
import { SchemaForm } from '../../forms/schema-form';
import { pluralOf, putScopes, type ConnectionSetup } from '../scopes/scopes';
import { can, type Saved } from '../source';
import { Preview, usePreview } from './preview';

interface Props {
  setup: ConnectionSetup;
  /** The rules to edit. Absent for new ones. */
  rules: Saved | undefined;
  onClose: () => void;
}

export function RulesForm({ setup, rules, onClose }: Props): ReactNode {
  const { source, api, scopes, ruleSets } = setup;
  const schema = source.forms.scopeConfig ?? {};
  const [draft, setDraft] = useState<JsonObject>(rules ?? { name: ruleSets.length === 0 ? 'Standard' : '' });
  const [id, setId] = useState(rules?.id);
  const [appliesToRest, setAppliesToRest] = useState(!rules);
  const withoutRules = scopes.filter(({ scopeConfigId }) => scopeConfigId === null);
  const affected = scopes.filter(
    ({ scopeConfigId }) => scopeConfigId === id || (appliesToRest && scopeConfigId === null),
  );
  const body = bodyOf(schema, draft);
  const preview = usePreview(setup, body, affected);
  const save = useMutation({
    mutationFn: async () => {
      const saved = await (id
        ? client.send<Saved>('PATCH', `${api}/scope-configs/${id}`, body)
        : client.send<Saved>('POST', `${api}/scope-configs`, body));
      // If the next step fails, a second try must not create the rules again.
      setId(saved.id);
      if (appliesToRest && withoutRules.length > 0) await putScopes(api, withoutRules, saved.id);
    },
    onSuccess: () => {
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
          />
          {withoutRules.length > 0 && (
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
