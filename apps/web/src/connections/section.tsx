import { Box, Card, Group, SimpleGrid, Text, ThemeIcon, Title, UnstyledButton } from '@mantine/core';
import { GitBranch, GitPullRequest, Rocket, Siren, Webhook } from 'lucide-react';
import type { ReactNode } from 'react';
import { descriptionOf, type Source } from './source';
import classes from './rows.module.css';

interface Props {
  /** For a link that leads to it. */
  id?: string;
  title: string;
  description: string;
  icon?: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

export function Section({ id, title, description, icon, action, children }: Props): ReactNode {
  return (
    <Card component="section" id={id} tabIndex={id ? -1 : undefined} aria-label={title}>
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

export function SourceTiles({
  sources,
  onChoose,
}: {
  sources: Source[];
  onChoose: (source: Source) => void;
}): ReactNode {
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
      {sources.map((source) => (
        <UnstyledButton key={source.plugin} className={classes.tile} onClick={() => onChoose(source)}>
          <SourceIcon source={source} />
          <span>
            <Text span display="block" fw={600}>
              {source.title}
            </Text>
            <Text span display="block" size="xs" c="dimmed">
              {source.available ? descriptionOf(source) : 'Its service is not responding'}
            </Text>
          </span>
        </UnstyledButton>
      ))}
    </SimpleGrid>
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
