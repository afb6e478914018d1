import { Box, Card, Group, Text, ThemeIcon, Title } from '@mantine/core';
import { GitBranch, GitPullRequest, Rocket, Siren, Webhook } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Source } from './source';

interface Props {
  title: string;
  description: string;
  icon?: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

export function Section({ title, description, icon, action, children }: Props): ReactNode {
  return (
    <Card component="section" aria-label={title}>
      <Group mb="md" gap="sm">
        {icon}
        <Box flex="1 1 200px">
          <Title order={2}>{title}</Title>
          <Text size="sm" c="dimmed">
            {description}
          </Text>
        </Box>
        {action}
      </Group>
      {children}
    </Card>
  );
}

/** An icon for the kind of tool, chosen by the entities that it provides. */
export function SourceIcon({ source }: { source: Source }): ReactNode {
  return (
    <ThemeIcon variant="light" size={40}>
      {iconOf(source)}
    </ThemeIcon>
  );
}

function iconOf({ issuesKey, entities }: Source): ReactNode {
  if (issuesKey) return <Webhook size={20} />;
  if (entities.includes('CODEREVIEW')) return <GitPullRequest size={20} />;
  if (entities.includes('CODE')) return <GitBranch size={20} />;
  return entities.includes('CICD') ? <Rocket size={20} /> : <Siren size={20} />;
}
