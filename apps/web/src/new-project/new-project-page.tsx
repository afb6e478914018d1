import { projectService } from '@leadline/contracts';
import { Divider, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { query } from '../api/client';
import logo from '../shell/logo.svg';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { FromRepository } from './from-repository';
import { FromTools } from './tools/from-tools';

function Welcome(): ReactNode {
  return (
    <Stack align="center" ta="center" gap="sm" mb="xl">
      <title>Welcome · Leadline</title>
      <img src={logo} alt="" width={56} height={56} />
      <Title order={1} fz={{ base: 26, sm: 34 }}>
        Welcome to Leadline
      </Title>
      <Text c="dimmed" maw={520}>
        See how often you ship, how long a change takes and how often it fails. Every number shows the rows behind it.
      </Text>
    </Stack>
  );
}

export function NewProjectPage(): ReactNode {
  const projects = useQuery(query(projectService, 'listProjects', { pageSize: 1 }));
  return (
    <Stack maw={760} mx="auto" gap={0}>
      <Loaded query={projects} height={48}>
        {({ count }) =>
          count === 0 ? (
            <Welcome />
          ) : (
            <PageHeader title="New project" description="A project is a product or a team, with numbers of its own." />
          )
        }
      </Loaded>
      <FromRepository />
      <Divider label="or" my="md" />
      <FromTools />
    </Stack>
  );
}
