import { Alert, Button, Center, Code, Divider, Paper, PasswordInput, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { useHref, useLocation } from 'react-router';
import { Form } from '../forms/form';
import { signIn, useLinkProblem } from './session';
import logo from '../shell/logo.svg';

/** Comes back to the page that was asked for. */
function SignOnButton(): ReactNode {
  const { pathname, search } = useLocation();
  const href = useHref(`/api/oidc/login?next=${encodeURIComponent(pathname + search)}`);
  return (
    <>
      <Button component="a" href={href} autoFocus>
        Use single sign-on
      </Button>
      <Divider label="or" />
    </>
  );
}

export function SignInPage({ singleSignOn = false }: { singleSignOn?: boolean }): ReactNode {
  const [token, setToken] = useState('');
  const attempt = useMutation({ mutationFn: signIn });
  const linkProblem = useLinkProblem();
  return (
    <Center component="main" mih="100dvh" p="md">
      <title>Sign in · Leadline</title>
      <Paper withBorder p="xl" w={400} maw="100%">
        <Form onSubmit={() => attempt.mutate(token)}>
          <img src={logo} alt="" width={44} height={44} />
          <Title order={1}>Sign in to Leadline</Title>
          {linkProblem && <Alert color="yellow">{linkProblem}</Alert>}
          {singleSignOn && <SignOnButton />}
          <Text size="sm" c="dimmed">
            Open the link that <Code>leadline up</Code> printed, or enter a token.
          </Text>
          <PasswordInput
            label="Token"
            required
            withAsterisk={false}
            autoFocus={!singleSignOn}
            value={token}
            onChange={(event) => setToken(event.target.value)}
            error={attempt.error?.message}
          />
          <Button type="submit" variant={singleSignOn ? 'default' : 'filled'} loading={attempt.isPending}>
            Sign in
          </Button>
        </Form>
      </Paper>
    </Center>
  );
}
