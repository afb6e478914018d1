import type { Entity, FieldProblem, ScopeFilter } from '@leadline/contracts';
import { Box, Button, Checkbox, Group, SimpleGrid, Stack, TagsInput, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { ListFilter } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { problemsBelow, sentenceOf } from '../../forms/problems';
import type { Choice } from './catalog';
import { isFiltered, type ScopeOptions } from './selection';

interface Props {
  choice: Choice;
  checkbox: ReactNode;
  /** Absent while the scope is not selected. */
  options: ScopeOptions | undefined;
  onChange: (changes: ScopeOptions) => void;
  errors: FieldProblem[] | undefined;
}

export function ScopeRow({ choice, checkbox, options, onChange, errors }: Props): ReactNode {
  const [isOpened, { toggle }] = useDisclosure();
  const isOpen = isOpened || errors !== undefined;
  return (
    <div role="group" aria-label={choice.label}>
      <Group gap={4}>
        <Box flex="1 1 180px">{checkbox}</Box>
        {options && (
          <Group gap={4} ml={24}>
            <Button
              variant={isFiltered(options) ? 'light' : 'subtle'}
              size="compact-sm"
              leftSection={<ListFilter size={14} />}
              aria-expanded={isOpen}
              onClick={toggle}
            >
              {isFiltered(options) ? 'Filtered' : 'Filter'}
            </Button>
            <Button component={Link} to={choice.page} variant="subtle" size="compact-sm">
              Connection
            </Button>
          </Group>
        )}
      </Group>
      {options && isOpen && (
        <Box mt="sm" mb="xs" ml={{ sm: 32 }}>
          <ScopeOptionFields offered={choice.entities} value={options} onChange={onChange} errors={errors ?? []} />
        </Box>
      )}
    </div>
  );
}

const ENTITY_LABELS: Record<Entity, string> = {
  CODE: 'Commits',
  CODEREVIEW: 'Pull requests',
  TICKET: 'Issues',
  CICD: 'Builds and deployments',
  CROSS: 'Links between them',
};

const FILTERS: { key: Exclude<keyof ScopeFilter, 'manifests'>; needs: Entity; label: string; description: string }[] = [
  {
    key: 'paths',
    needs: 'CODE',
    label: 'Paths',
    description: 'Keep changes that touch these folders, files or globs, such as src/**.',
  },
  {
    key: 'deployments',
    needs: 'CICD',
    label: 'Deployments',
    description: "A pattern on the job's or environment's name.",
  },
  { key: 'labels', needs: 'TICKET', label: 'Labels', description: 'Keep incidents with any of these labels.' },
  {
    key: 'components',
    needs: 'TICKET',
    label: 'Components',
    description: 'Keep incidents in any of these components.',
  },
];

interface FieldsProps {
  offered: Entity[];
  value: ScopeOptions;
  onChange: (changes: ScopeOptions) => void;
  errors: FieldProblem[];
}

/** What a project takes from one scope. */
function ScopeOptionFields({ offered, value: { entities = [], filter }, onChange, errors }: FieldsProps): ReactNode {
  const filters = FILTERS.filter(({ needs }) => offered.includes(needs)).map(({ key, label, description }) => {
    const shared = { label, description, error: sentenceOf(problemsBelow(errors, key)) };
    const set = (part: string | string[]): void =>
      onChange({ filter: { ...filter, [key]: part.length > 0 ? part : undefined } });
    return key === 'deployments' ? (
      <TextInput
        key={key}
        {...shared}
        placeholder="All"
        value={filter?.[key] ?? ''}
        onChange={({ target }) => set(target.value)}
      />
    ) : (
      <TagsInput
        key={key}
        {...shared}
        placeholder="Type, then press Enter"
        splitChars={[]}
        isDuplicate={(added, present) => present.includes(added)}
        value={filter?.[key] ?? []}
        onChange={set}
      />
    );
  });
  return (
    <Stack gap="sm">
      <Checkbox.Group
        label="Include only"
        description="If none is selected, the project includes everything that the scope collects."
        value={entities}
        onChange={(selected) => onChange({ entities: offered.filter((entity) => selected.includes(entity)) })}
      >
        <Group mt="xs">
          {offered.map((entity) => (
            <Checkbox key={entity} value={entity} label={ENTITY_LABELS[entity]} size="xs" />
          ))}
        </Group>
      </Checkbox.Group>
      <SimpleGrid cols={{ base: 1, sm: 2 }}>{filters}</SimpleGrid>
      {offered.includes('CODE') && (
        <Checkbox
          label="Holds deployment manifests"
          description="A deployment of this repository ships the commits that its image tags and revisions name."
          checked={filter?.manifests ?? false}
          onChange={({ target }) => onChange({ filter: { ...filter, manifests: target.checked || undefined } })}
        />
      )}
    </Stack>
  );
}
