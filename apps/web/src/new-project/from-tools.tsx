import { gatewayService, projectService, type BlueprintConnection, type Project } from '@leadline/contracts';
import { Button, Group, Stack, TextInput } from '@mantine/core';
import { Blocks, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { client } from '../api/client';
import { errorAt } from '../forms/problems';
import { useCatalog, type Catalog } from '../settings/scopes/catalog';
import { ScopeChooser } from '../settings/scopes/scope-chooser';
import { connectionsOf, type Selection } from '../settings/scopes/selection';
import { Loaded } from '../ui/loaded';
import { notifyError, Problem } from '../ui/problem';
import { OptionCard } from './option-card';
import { useCreateProject } from './use-create-project';

async function createAndSync(name: string, connections: BlueprintConnection[]): Promise<Project> {
  const plugins = await client.call(gatewayService, 'listPlugins', {});
  const metrics = plugins.filter(({ metric }) => metric?.isProjectMetric).map(({ plugin }) => ({ pluginName: plugin }));
  const body = { name, metrics, blueprint: { connections } };
  const project = await client.call(projectService, 'createProject', { body });
  // The project is usable even if this fails, and its page has a button to sync again.
  await client
    .call(projectService, 'triggerBlueprint', { id: project.blueprint.id })
    .catch(notifyError('The sync did not start'));
  return project;
}

function ConnectButton(): ReactNode {
  return (
    <Button component={Link} to="/connections?add" variant="default" leftSection={<Plus size={16} />}>
      Connect a tool
    </Button>
  );
}

function ProjectForm({ catalog }: { catalog: Catalog }): ReactNode {
  const [name, setName] = useState('');
  const [selection, setSelection] = useState<Selection>(new Map());
  const { submit, error, isPending } = useCreateProject(() =>
    createAndSync(name.trim(), connectionsOf(selection, catalog.isWholeConnection)),
  );
  const nameError = errorAt(error, 'name');
  return (
    <form onSubmit={submit}>
      <Stack>
        <TextInput
          label="Project name"
          required
          withAsterisk={false}
          value={name}
          onChange={(event) => setName(event.target.value)}
          error={nameError}
        />
        <ScopeChooser catalog={catalog} selection={selection} onChange={setSelection} />
        {!nameError && <Problem error={error} />}
        <Group justify="space-between">
          <ConnectButton />
          <Button type="submit" loading={isPending} disabled={selection.size === 0}>
            Create and sync
          </Button>
        </Group>
      </Stack>
    </form>
  );
}

export function FromTools(): ReactNode {
  return (
    <OptionCard
      icon={Blocks}
      title="Build a project from your tools"
      description="The full picture, with pull requests, pipelines and incidents."
    >
      <Loaded query={useCatalog()} height={36}>
        {(catalog) =>
          catalog.choices.length + catalog.errors.length > 0 ? (
            <ProjectForm catalog={catalog} />
          ) : (
            <Group>
              <ConnectButton />
            </Group>
          )
        }
      </Loaded>
    </OptionCard>
  );
}
