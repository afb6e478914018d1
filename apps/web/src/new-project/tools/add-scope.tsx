import { Failure, freeName, type CheckedDrafts, type JsonObject } from '@leadline/contracts';
import { Button, Group } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { client } from '../../api/client';
import { nameOf, scopeIdOf } from '../../connections/scopes/scopes';
import type { Source } from '../../connections/source';
import { fieldsOf, isEdited, withoutField } from '../../forms/fields';
import { Form } from '../../forms/form';
import { problemsAt, problemsBelow } from '../../forms/problems';
import { SchemaForm } from '../../forms/schema-form';
import { useUnsavedEdits } from '../../forms/unsaved';
import { Problem } from '../../ui/problem';
import { repositoryName } from '../git-project';
import type { Candidate } from './candidates';

/** A scope that has a `url` is named after it, so the form need not ask. */
function isNamedByUrl({ forms }: Source): boolean {
  const keys = fieldsOf(forms.scope ?? {}).map(({ key }) => key);
  return keys.includes('name') && keys.includes('url');
}

/** The scope that has these fields already, or else a new one that its plugin has checked. */
async function candidateFor(source: Source, draft: JsonObject, others: Candidate[]): Promise<Candidate> {
  const entered = Object.entries(draft).flatMap(([key, value]): [string, unknown][] =>
    value === '' ? [] : [[key, typeof value === 'string' ? value.trim() : value]],
  );
  const same = others.find(
    ({ fields }) => entered.length > 0 && entered.every(([key, value]) => fields[key] === value),
  );
  if (same) return same;
  const taken = others.map(({ name }) => name);
  const named = isNamedByUrl(source) && { name: freeName(repositoryName(String(draft.url)), taken) };
  const body = { scope: { ...Object.fromEntries(entered), ...named } };
  const { scope: fields = {} } = await client.send<CheckedDrafts>('POST', `/plugins/${source.plugin}/check`, body);
  const scopeId = scopeIdOf(source, fields);
  if (others.some((other) => other.scopeId === scopeId)) throw new Failure('conflict', `${scopeId} is listed already`);
  return { scopeId, name: nameOf(source, { ...fields, scopeId, scopeConfigId: null }), fields };
}

interface Props {
  source: Source;
  others: Candidate[];
  onAdd: (candidate: Candidate) => void;
}

/** For a source that cannot list what it has. */
export function AddScope({ source, others, onAdd }: Props): ReactNode {
  const whole = withoutField(source.forms.scope ?? {}, 'scopeConfigId');
  const schema = isNamedByUrl(source) ? withoutField(whole, 'name') : whole;
  const [draft, setDraft] = useState<JsonObject>({});
  useUnsavedEdits(isEdited(draft));
  const add = useMutation({
    mutationFn: () => candidateFor(source, draft, others),
    onSuccess(candidate) {
      onAdd(candidate);
      setDraft({});
    },
  });
  const fields = fieldsOf(schema);
  const errors = problemsAt(add.error, 'scope');
  const focusKey = others.length === 0 ? fields[0]?.key : undefined;
  return (
    <Form onSubmit={add.mutate}>
      <SchemaForm schema={schema} value={draft} onChange={setDraft} errors={errors} focusKey={focusKey} />
      <Problem error={fields.some(({ key }) => problemsBelow(errors, key).length > 0) ? null : add.error} />
      <Group justify="flex-end">
        <Button type="submit" variant="default" loading={add.isPending}>
          Add
        </Button>
      </Group>
    </Form>
  );
}
