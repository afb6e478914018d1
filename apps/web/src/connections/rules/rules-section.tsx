import type { JsonObject } from '@leadline/contracts';
import { Box, Button, Code, Group, Text } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { client, refetchAll } from '../../api/client';
import { asObject, fieldsOf, isFilled, type Field } from '../../forms/fields';
import { EditDialog } from '../../forms/unsaved';
import { ConfirmButton } from '../../ui/confirm-button';
import { reveal } from '../../ui/reveal';
import classes from '../rows.module.css';
import { nameOf, pluralOf, type ConnectionSetup } from '../scopes/scopes';
import { Section } from '../section';
import { can, type Saved } from '../source';
import { RulesForm, type RulesTarget } from './rules-form';

function summarise(field: Field, value: unknown): string {
  if (!isFilled(value)) return '';
  if (field.kind === 'group') return 'on';
  if (field.kind === 'boolean') return value === true ? 'on' : '';
  if (field.kind === 'record') return Object.keys(asObject(value)).join(', ');
  if (field.kind !== 'choices' || !Array.isArray(value)) return String(value);
  return field.choices.flatMap((choice) => (value.includes(choice.value) ? choice.label : [])).join(', ');
}

/** The rules that are set, each in a few words. */
function summaryOf(schema: JsonObject, rules: JsonObject): { label: string; value: string }[] {
  return fieldsOf(schema)
    .filter(({ key }) => key !== 'name')
    .map((field) => ({ label: field.label, value: summarise(field, rules[field.key]) }))
    .filter(({ value }) => value !== '');
}

function RulesRow({ setup, rules, onEdit }: { setup: ConnectionSetup; rules: Saved; onEdit: () => void }): ReactNode {
  const { source, api, scopes } = setup;
  const scopeCount = scopes.filter(({ scopeConfigId }) => scopeConfigId === rules.id).length;
  return (
    <div className={classes.wrapping} role="group" aria-label={rules.name}>
      <Box flex="1 1 220px">
        <Text size="sm" fw={500}>
          {rules.name}
          <Text span inherit c="dimmed" fw={400}>
            {scopeCount > 0 ? ` · used by ${scopeCount} of the ${pluralOf(source)}` : ' · not in use'}
          </Text>
        </Text>
        <Group gap="0 16px" mt={4}>
          {summaryOf(source.forms.scopeConfig ?? {}, rules).map(({ label, value }) => (
            <Text key={label} size="xs" c="dimmed" my={2}>
              {label} <Code c="var(--mantine-color-text)">{value}</Code>
            </Text>
          ))}
        </Group>
      </Box>
      <Group gap="xs">
        <Button variant="default" size="xs" onClick={onEdit}>
          Edit
        </Button>
        {scopeCount === 0 && (
          <ConfirmButton
            size="xs"
            label="Delete"
            question={`Delete ${rules.name}?`}
            consequence="Nothing uses these rules, so no metric changes."
            onConfirm={() => client.send('DELETE', `${api}/scope-configs/${rules.id}`).then(refetchAll)}
          />
        )}
      </Group>
    </div>
  );
}

/** What a link with `?rules` opens. Undefined if it leaves the choice to the user. */
function linkedTarget({ scopes, ruleSets }: ConnectionSetup, scopeId: string | null): RulesTarget | undefined {
  if (scopeId === null) return ruleSets.length === 1 ? { rules: ruleSets[0] } : undefined;
  const scope = scopes.find((candidate) => candidate.scopeId === scopeId);
  const rules = ruleSets.find(({ id }) => id === scope?.scopeConfigId);
  return scope && (rules ? { rules } : { scope });
}

function titleOf({ source }: ConnectionSetup, { rules, scope }: RulesTarget = {}): string {
  if (rules) return `Edit ${rules.name}`;
  return scope ? `New rules for ${nameOf(source, scope)}` : 'New rules';
}

const SECTION_ID = 'rules';

export function RulesSection({ setup }: { setup: ConnectionSetup }): ReactNode {
  const [search, setSearch] = useSearchParams();
  const focusKey = search.get('rules') ?? undefined;
  const isLinked = focusKey !== undefined;
  const [linked] = useState(() => (isLinked ? linkedTarget(setup, search.get('scope')) : undefined));
  const [editing, setEditing] = useState(linked);
  useEffect(() => {
    if (isLinked && !linked) reveal(SECTION_ID);
  }, [isLinked, linked]);
  const close = (): void => {
    setEditing(undefined);
    if (isLinked) setSearch({}, { replace: true, preventScrollReset: true });
  };
  const add = (
    <Button variant="default" leftSection={<Plus size={16} />} onClick={() => setEditing({})}>
      New rules
    </Button>
  );
  return (
    <Section
      id={SECTION_ID}
      title="Rules"
      description="What counts as a deployment or an incident. Saving applies changes to what is already collected."
      action={add}
    >
      {setup.ruleSets.length === 0 && <Text size="sm">None yet, so the defaults apply.</Text>}
      {setup.ruleSets.map((rules) => (
        <RulesRow key={rules.id} setup={setup} rules={rules} onEdit={() => setEditing({ rules })} />
      ))}
      <EditDialog
        opened={editing !== undefined}
        onClose={close}
        title={titleOf(setup, editing)}
        size={can(setup.source, 'preview') ? 980 : 'lg'}
      >
        {editing && <RulesForm setup={setup} {...editing} focusKey={focusKey} onClose={close} />}
      </EditDialog>
    </Section>
  );
}
