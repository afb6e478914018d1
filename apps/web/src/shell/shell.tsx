import {
  ActionIcon,
  Anchor,
  Box,
  Container,
  Group,
  Text,
  Tooltip,
  useComputedColorScheme,
  useMantineColorScheme,
} from '@mantine/core';
import { LogOut, Moon, Sun, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Outlet, ScrollRestoration } from 'react-router';
import { EditArea, NavigationGuard, useConfirmDiscard } from '../forms/unsaved';
import { signOut, useIsAdmin, useSession } from '../session/session';
import { SignInPage } from '../session/sign-in-page';
import { Loaded } from '../ui/loaded';
import { NavTabs } from '../ui/nav-tabs';
import { notifyError } from '../ui/problem';
import logo from './logo.svg';

function HeaderButton({
  label,
  icon: Icon,
  onClick,
}: {
  label: string;
  icon: LucideIcon;
  onClick: () => void;
}): ReactNode {
  return (
    <Tooltip label={label}>
      <ActionIcon variant="subtle" color="gray" size="lg" aria-label={label} onClick={onClick}>
        <Icon size={18} />
      </ActionIcon>
    </Tooltip>
  );
}

function Header(): ReactNode {
  const { toggleColorScheme } = useMantineColorScheme();
  const confirm = useConfirmDiscard();
  const name = useSession().data?.name;
  const isDark = useComputedColorScheme() === 'dark';
  const links = [
    { to: '/projects', label: 'Projects' },
    ...(useIsAdmin()
      ? [
          { to: '/connections', label: 'Connections' },
          { to: '/access', label: 'Access' },
        ]
      : []),
  ];
  return (
    <Box
      component="header"
      bg="var(--mantine-color-body)"
      style={{ borderBottom: '1px solid var(--mantine-color-default-border)' }}
    >
      <Container size="xl">
        <Group h={56} gap="md" wrap="nowrap">
          <Anchor component={Link} to="/" c="inherit" fw={700} underline="never" aria-label="Leadline">
            <Group gap="xs" wrap="nowrap">
              <img src={logo} alt="" width={28} height={28} />
              <Box visibleFrom="xs">Leadline</Box>
            </Group>
          </Anchor>
          <NavTabs label="Main" links={links} />
          <Group gap={2} ml="auto" wrap="nowrap">
            {name && (
              <Text size="sm" c="dimmed" maw={320} mr="xs" truncate visibleFrom="md">
                {name}
              </Text>
            )}
            <HeaderButton
              label={isDark ? 'Light theme' : 'Dark theme'}
              icon={isDark ? Sun : Moon}
              onClick={toggleColorScheme}
            />
            <HeaderButton
              label="Sign out"
              icon={LogOut}
              onClick={() => confirm(() => void signOut().catch(notifyError('Could not sign out')))}
            />
          </Group>
        </Group>
      </Container>
    </Box>
  );
}

/** The frame of every page, for those who have signed in. */
export function Shell(): ReactNode {
  return (
    <Loaded query={useSession()}>
      {({ role, singleSignOn }) =>
        role ? (
          <EditArea>
            {() => (
              <>
                <Header />
                <Container component="main" size="xl" py="xl">
                  <Outlet />
                </Container>
                <ScrollRestoration getKey={({ pathname }) => pathname} />
                <NavigationGuard />
              </>
            )}
          </EditArea>
        ) : (
          <SignInPage singleSignOn={singleSignOn} />
        )
      }
    </Loaded>
  );
}
