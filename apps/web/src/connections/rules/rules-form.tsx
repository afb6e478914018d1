import type { JsonObject } from '@leadline/contracts';
import { Button, Checkbox, SimpleGrid, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { client, refetchAll } from '../../api/client';
import { bodyOf } from '../../forms/fields';
import { Form } from '../../forms/form';
import { FormFooter } from '../../forms/form-footer';
import { problemsOf } from '../../forms/problems';
import { SchemaForm } from '../../forms/schema-form';
import { pluralOf, putScopes, type Setup } from '../scopes/scopes';
import { can, type Saved } from '../source';
import { Preview } from './preview';
import { usePreview } from './use-preview';

interface Props {
  setup: Setup;
  /** The ones to change, if they are not new. */
  rules: Saved | undefined;
  onClose: () => void;
}

export function RulesForm({ setup, rules, onClose }: Props): ReactNode {
  const { source, api, scopes, ruleSets } = setup;
  const schema = source.forms.scopeConfig ?? {};
  const [draft, setDraft] = useState<JsonObject>(rules ?? { name: ruleSets.length === 0 ? 'Standard' : '' });
  const [id, setId] = useState(rules?.id);
  const [adopts, setAdopts] = useState(!rules);
  const unruled = scopes.filter(({ scopeConfigId }) => scopeConfigId === null);
  const governed = scopes.filter(({ scopeConfigId }) => scopeConfigId === id || (adopts && scopeConfigId === null));
  const body = bodyOf(schema, draft);
  const preview = usePreview(setup, body, governed);
  const save = useMutation({
    mutationFn: async () => {
      const saved = await (id
        ? client.send<Saved>('PATCH', `${api}/scope-configs/${id}`, body)
        : client.send<Saved>('POST', `${api}/scope-configs`, body));
      // If the next step fails, a second try must not make the rules again.
      setId(saved.id);
      if (adopts && unruled.length > 0) await putScopes(api, unruled, saved.id);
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
          {unruled.length > 0 && (
            <Checkbox
              label={`Use for all ${pluralOf(source)} without rules (${unruled.length})`}
              checked={adopts}
              onChange={({ target }) => setAdopts(target.checked)}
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
