import { Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Blocks } from 'lucide-react';
import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import { SourceTiles } from '../../connections/section';
import { useSources, type Source } from '../../connections/source';
import { errorAt } from '../../forms/problems';
import { useUnsavedEdits } from '../../forms/unsaved';
import { Loaded } from '../../ui/loaded';
import { Problem } from '../../ui/problem';
import { reveal } from '../../ui/reveal';
import { OptionCard } from '../option-card';
import { useCreateProject } from '../use-create-project';
import { createAndSync, hintsFor, nextStepOf, type Tool } from './tool';
import { panelIdOf, ToolPanel } from './tool-panel';

function ProjectForm({ sources }: { sources: Source[] }): ReactNode {
  const formId = useId();
  const nameInput = useRef<HTMLInputElement>(null);
  const lastKey = useRef(0);
  const [name, setName] = useState('');
  const [typedName] = useDebouncedValue(name.trim(), 400);
  const [tools, setTools] = useState<Tool[]>([]);
  const markSaved = useUnsavedEdits(name.trim() !== '' || tools.some(({ connection }) => connection));
  const { submit, error, isPending } = useCreateProject(async () => {
    // Mending a name that is refused must not change what is ticked.
    setTools((all) => all.map((tool) => ({ ...tool, isSettled: true })));
    const project = await createAndSync(name.trim(), tools);
    markSaved();
    return project;
  });
  const nameError = errorAt(error, 'name');
  useEffect(() => {
    // The field may be several screens above the button.
    if (nameError) nameInput.current?.focus();
  }, [nameError]);

  const add = (source: Source): void => {
    const begun = tools.find((tool) => tool.source.plugin === source.plugin && !tool.connection);
    if (begun) reveal(panelIdOf(begun));
    else setTools([...tools, { key: ++lastKey.current, source, picked: [], isSettled: false }]);
  };
  const change = ({ key }: Tool, changes: Partial<Tool>): void =>
    setTools((all) => all.map((tool) => (tool.key === key ? { ...tool, ...changes } : tool)));
  const nextStep = nextStepOf(tools);
  return (
    <Stack>
      <form id={formId} onSubmit={submit}>
        <TextInput
          ref={nameInput}
          label="Project name"
          description="Repositories, jobs and boards with a similar name are offered first."
          required
          withAsterisk={false}
          value={name}
          onChange={(event) => setName(event.target.value)}
          error={nameError}
        />
      </form>
      {tools.map((tool) => (
        <ToolPanel
          key={tool.key}
          tool={tool}
          projectName={name.trim()}
          hints={hintsFor(tool, tools, typedName)}
          taken={tools.flatMap(({ source, connection }) =>
            connection && source.plugin === tool.source.plugin ? connection.id : [],
          )}
          onChange={(changes) => change(tool, changes)}
          onRemove={() => setTools((all) => all.filter(({ key }) => key !== tool.key))}
        />
      ))}
      <div role="group" aria-label="Add a tool">
        <Text size="sm" fw={500} mb={6}>
          {tools.length === 0 ? 'Add the tools that hold your code, deployments and incidents' : 'Add another tool'}
        </Text>
        <SourceTiles sources={sources} onChoose={add} />
      </div>
      {!nameError && <Problem error={error} />}
      <Group justify="flex-end">
        <Text size="sm" c="dimmed" role="status" flex="1 1 200px">
          {nextStep ?? 'After the sync, Leadline suggests what counts as a deployment or an incident.'}
        </Text>
        <Button type="submit" form={formId} loading={isPending} disabled={nextStep !== undefined}>
          Create and sync
        </Button>
      </Group>
    </Stack>
  );
}

export function FromTools(): ReactNode {
  return (
    <OptionCard
      icon={Blocks}
      title="Build a project from your tools"
      description="The full picture, with pull requests, pipelines and incidents. Leadline only reads from them."
    >
      <Loaded query={useSources()}>{(sources) => <ProjectForm sources={sources} />}</Loaded>
    </OptionCard>
  );
}
