import { projectService, type BlueprintConnection, type FieldProblem, type Project } from '@leadline/contracts';
import { Alert, Anchor, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { client } from '../../api/client';
import { Loaded } from '../../ui/loaded';
import { useDraft, type Draft } from '../draft';
import { FormSection } from '../section';
import { useCatalog, type Catalog, type Choice } from './catalog';
import { ScopeChooser } from './scope-chooser';
import { ScopeRow } from './scope-row';
import { connectionsOf, filterErrors, keyOf, selectionOf, type Selection } from './selection';

interface EditorProps {
  catalog: Catalog;
  stored: BlueprintConnection[];
  draft: Draft<{ connections: BlueprintConnection[] }>;
  errors: Map<string, FieldProblem[]>;
}

function ScopesEditor({ catalog, stored, draft, errors }: EditorProps): ReactNode {
  const selection = selectionOf(draft.value.connections, catalog.isWholeConnection);
  const change = (changed: Selection): void =>
    draft.edit({ connections: connectionsOf(changed, catalog.isWholeConnection) });
  // Sorted by the stored selection, so that a row does not move when it is selected.
  const held = selectionOf(stored, catalog.isWholeConnection);
  const rank = (choice: Choice): number => (held.has(keyOf(choice)) ? 0 : 1);
  // Named below the list too, since such a row may be on another of its pages.
  const invalid = catalog.choices.filter((choice) => errors.has(keyOf(choice))).map(({ label }) => label);
  return (
    <>
      <ScopeChooser
        catalog={{ ...catalog, choices: catalog.choices.toSorted((a, b) => rank(a) - rank(b)) }}
        selection={selection}
        onChange={change}
        renderRow={(choice, checkbox) => {
          const key = keyOf(choice);
          const chosen = selection.get(key);
          return (
            <ScopeRow
              choice={choice}
              checkbox={checkbox}
              options={chosen}
              onChange={(changes) => chosen && change(new Map(selection).set(key, { ...chosen, ...changes }))}
              errors={errors.get(key)}
            />
          );
        }}
      />
      {invalid.length > 0 && <Alert color="red">Not saved. Fix the filter of {invalid.join(', ')}.</Alert>}
    </>
  );
}

export function ScopesSection({ project: { blueprint } }: { project: Project }): ReactNode {
  const { id, connections } = blueprint;
  const draft = useDraft({ connections }, (body) => client.call(projectService, 'updateBlueprint', { id, body }));
  const errors = filterErrors(draft.error, draft.submitted?.connections ?? []);
  const catalog = useCatalog();
  return (
    <FormSection
      id="scopes"
      title="Scopes"
      description="The repositories, jobs and boards behind the numbers. A filter narrows one for this project alone. Its rules, which all projects share, are set on its connection."
      draft={draft}
      showsError={errors.size > 0}
    >
      <Loaded query={catalog}>
        {(loaded) => <ScopesEditor catalog={loaded} stored={connections} draft={draft} errors={errors} />}
      </Loaded>
      <Text size="sm" c="dimmed">
        Is one missing? Add it to its connection, or{' '}
        <Anchor component={Link} to="/connections?add" inherit underline="always">
          connect a tool
        </Anchor>
        .
      </Text>
    </FormSection>
  );
}
