import { Card, Group, Text, ThemeIcon, Title } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  icon: LucideIcon;
  title: string;
  description: string;
  children: ReactNode;
}

export function OptionCard({ icon: Icon, title, description, children }: Props): ReactNode {
  return (
    <Card component="section" aria-label={title} p={{ base: 'md', sm: 'xl' }}>
      <Group wrap="nowrap" align="flex-start" mb="lg">
        <ThemeIcon variant="light" size={42}>
          <Icon size={22} />
        </ThemeIcon>
        <div>
          <Title order={2}>{title}</Title>
          <Text size="sm" c="dimmed">
            {description}
          </Text>
        </div>
      </Group>
      {children}
    </Card>
  );
}
