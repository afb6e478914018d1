import { Alert, Button, Center, Code, Paper, PasswordInput, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Form } from '../forms/form';
import { signIn, useLinkProblem } from './session';
import logo from '../shell/logo.svg';

export function SignInPage(): ReactNode {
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
          <Text size="sm" c="dimmed">
            Open the link that <Code>leadline up</Code> printed, or enter a token.
          </Text>
          <PasswordInput
            label="Token"
            required
            withAsterisk={false}
            autoFocus
            value={token}
            onChange={(event) => setToken(event.target.value)}
            error={attempt.error?.message}
          />
          <Button type="submit" loading={attempt.isPending}>
            Sign in
          </Button>
        </Form>
      </Paper>
    </Center>
  );
}
