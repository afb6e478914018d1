import { Button, Flex, Text, TextInput } from '@mantine/core';
import { GitBranch } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { errorAt } from '../forms/problems';
import { createGitProject } from './git-project';
import { OptionCard } from './option-card';
import { useCreateProject } from './use-create-project';

export function FromRepository(): ReactNode {
  const [url, setUrl] = useState('');
  const { submit, error, isPending } = useCreateProject(() => createGitProject(url.trim()), { isFirstReport: true });
  return (
    <OptionCard
      icon={GitBranch}
      title="Start from a git repository"
      description="The quickest way to a report. Release tags, such as v1.2.3, count as deployments."
    >
      <Flex component="form" onSubmit={submit} gap="xs" direction={{ base: 'column', xs: 'row' }}>
        <TextInput
          aria-label="Git URL or folder"
          placeholder="https://git.example.com/team/app.git"
          size="md"
          flex="1 1 auto"
          miw={0}
          required
          autoFocus
          autoCapitalize="none"
          spellCheck={false}
          value={url}
          onChange={(event) => setUrl(event.target.value)}
          error={errorAt(error, 'data[0].url') ?? error?.message}
          errorProps={{ role: 'alert' }}
        />
        <Button type="submit" size="md" flex="none" loading={isPending}>
          Get a report
        </Button>
      </Flex>
      <Text size="sm" c="dimmed" mt="xs" role="status">
        {isPending
          ? 'Reading the repository…'
          : 'A folder on the server works too. For a private repository, add its tool below.'}
      </Text>
    </OptionCard>
  );
}
