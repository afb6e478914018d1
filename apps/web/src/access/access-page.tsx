import { accessService, type AuditEntry, type SignInMethod, type StoredSession } from '@leadline/contracts';
import { Stack } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { client, query, refetchAll } from '../api/client';
import { Section } from '../connections/section';
import { ConfirmButton } from '../ui/confirm-button';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Pager } from '../ui/pager';
import { TimeAgo } from '../ui/time-ago';
import { Row, Rows } from './rows';
import { TokensSection } from './tokens-section';

const PAGE_SIZE = 20;

const METHODS: Record<SignInMethod, string> = { setting: 'a token', token: 'a token', oidc: 'single sign-on' };

function SessionRow({ id, name, role, method, createdAt, expiresAt }: StoredSession): ReactNode {
  const end = (
    <ConfirmButton
      size="xs"
      label="End"
      question={`End the session of ${name}?`}
      consequence="That browser is signed out at once. Whoever can still sign in may do so again."
      onConfirm={() => client.call(accessService, 'revokeSession', { id }).then(refetchAll)}
    />
  );
  return (
    <Row title={name} role={role} aside={end}>
      Signed in with {METHODS[method]} <TimeAgo time={createdAt} /> · ends <TimeAgo time={expiresAt} />
    </Row>
  );
}

function SessionsSection(): ReactNode {
  const [page, setPage] = useState(1);
  const sessions = useQuery({
    ...query(accessService, 'listSessions', { page, pageSize: PAGE_SIZE }),
    placeholderData: keepPreviousData,
  });
  return (
    <Section title="Sessions" description="The browsers that are signed in.">
      <Loaded query={sessions}>
        {({ count, items }) => (
          <>
            <Rows>
              {items.map((session) => (
                <SessionRow key={session.id} {...session} />
              ))}
            </Rows>
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </>
        )}
      </Loaded>
    </Section>
  );
}

function AuditRow({ at, actor, action, method, path, target, fields }: AuditEntry): ReactNode {
  return (
    <Row title={target ? `${action}: ${target}` : action} aside={<TimeAgo time={at} />}>
      {[actor, `${method} ${path}`, fields.join(', ')].filter(Boolean).join(' · ')}
    </Row>
  );
}

function AuditSection(): ReactNode {
  const [page, setPage] = useState(1);
  const audit = useQuery({
    ...query(accessService, 'listAudit', { page, pageSize: PAGE_SIZE }),
    placeholderData: keepPreviousData,
  });
  return (
    <Section title="Audit log" description="Who changed what, newest first. It names fields, and never their values.">
      <Loaded query={audit}>
        {({ count, items }) => (
          <>
            <Rows>
              {items.map((entry) => (
                <AuditRow key={entry.id} {...entry} />
              ))}
            </Rows>
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </>
        )}
      </Loaded>
    </Section>
  );
}

export function AccessPage(): ReactNode {
  return (
    <>
      <PageHeader title="Access" />
      <Stack>
        <TokensSection />
        <SessionsSection />
        <AuditSection />
      </Stack>
    </>
  );
}
