import { counted, LINK_WORDS, readableDuration, type DoraDeployment, type FailureCause } from '@leadline/contracts';
import { Badge, Box, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { SourceLink } from '../../ui/source-link';
import { Correct } from '../corrections/correct';
import { RowsLink } from '../view/rows-link';
import { changesOf } from '../view/selection';
import { deploymentTitle, Facts, Row, shortKey, Time } from './row';

const SIGNALS = {
  incidents: 'Incident',
  rollbacks: 'Rollback',
  reverts: 'Revert',
  hotfixes: 'Hotfix',
  correction: 'Correction',
};

function recoveryOf({ recoverySeconds, untimed }: DoraDeployment): string {
  if (recoverySeconds !== null) return `Recovered in ${readableDuration(recoverySeconds)}`;
  return untimed ? 'Recovered, at an unknown time' : 'Not recovered yet';
}

function untracedOf({ linkedBy, unresolved }: DoraDeployment): string | null {
  if (unresolved.length > 0) return `not found in the project's repositories: ${unresolved.map(shortKey).join(', ')}`;
  return linkedBy.length === 0 ? 'names no commit of the project' : null;
}

function Cause({ signal, title, url, clearedAt, name }: Omit<FailureCause, 'key'> & { name: string }): ReactNode {
  return (
    <div>
      <SourceLink url={url}>{title}</SourceLink>
      <Facts>
        {`${SIGNALS[signal]} ${shortKey(name)}`}
        {clearedAt && (
          <>
            cleared <Time at={clearedAt} />
          </>
        )}
      </Facts>
    </div>
  );
}

export function DeploymentRow({ deployment }: { deployment: DoraDeployment }): ReactNode {
  const { key, name, url, environment, finishedAt, baseline, changes, failed, rework, causes } = deployment;
  const { linkedBy, possibleFailures } = deployment;
  const aside = (
    <>
      {failed && <Badge color="red">Failed</Badge>}
      {rework && <Badge color="yellow">Rework</Badge>}
      {baseline && (
        <Badge color="gray" title="A repository's first deployment: what it holds may have shipped long before">
          Baseline
        </Badge>
      )}
      {changes > 0 && <RowsLink to={changesOf(key, finishedAt)}>{counted(changes, 'change')}</RowsLink>}
    </>
  );
  return (
    <Row title={deploymentTitle(deployment)} url={url} aside={aside}>
      <Facts>
        <Time at={finishedAt} />
        {environment && !name.includes(environment) && environment}
        {linkedBy.map((link) => LINK_WORDS[link])}
        {untracedOf(deployment)}
      </Facts>
      {possibleFailures.map((revert) => (
        <Box key={revert.key} mt="xs" pl="sm" style={{ borderLeft: '2px solid var(--mantine-color-yellow-filled)' }}>
          <SourceLink url={revert.url}>{revert.title}</SourceLink>
          <Facts>
            {`Revert ${shortKey(revert.key)}`}
            {'a possible failure, not counted: it is unknown what it undoes'}
          </Facts>
        </Box>
      ))}
      {failed && (
        <Box mt="xs" pl="sm" style={{ borderLeft: '2px solid var(--mantine-color-error)' }}>
          <Stack gap={6}>
            {/* A correction has its own note, below. */}
            {causes
              .filter(({ signal }) => signal !== 'correction')
              .map(({ key: causeKey, ...cause }, index) => (
                <Cause key={index} name={causeKey} {...cause} />
              ))}
            <Text size="xs" fw={600}>
              {recoveryOf(deployment)}
            </Text>
          </Stack>
        </Box>
      )}
      <Correct record={deployment} actions={[failed ? 'markFine' : 'markFailed']} />
    </Row>
  );
}
