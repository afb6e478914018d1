import type { Role } from '@leadline/contracts';
import { Badge, Box, Group, Stack, Text } from '@mantine/core';
import { upperFirst } from '@mantine/hooks';
import type { ReactNode } from 'react';

export function Rows({ children }: { children: ReactNode[] }): ReactNode {
  return children.length > 0 ? (
    <Stack component="ul" gap="sm" p={0} m={0}>
      {children}
    </Stack>
  ) : (
    <Text size="sm" c="dimmed">
      None yet.
    </Text>
  );
}

interface Props {
  title: string;
  role?: Role;
  aside: ReactNode;
  children: ReactNode;
}

export function Row({ title, role, aside, children }: Props): ReactNode {
  return (
    <Group component="li" aria-label={title} align="flex-start" wrap="nowrap" gap="sm">
      <Box flex={1} miw={0} style={{ overflowWrap: 'anywhere' }}>
        <Group gap="xs">
          <Text size="sm" fw={600}>
            {title}
          </Text>
          {role && <Badge variant="light">{upperFirst(role)}</Badge>}
        </Group>
        <Text size="xs" c="dimmed">
          {children}
        </Text>
      </Box>
      <Box fz="xs" c="dimmed">
        {aside}
      </Box>
    </Group>
  );
}
