import type { DoraIncident } from '@leadline/contracts';
import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { Correct } from '../corrections/correct';
import { Facts, Row, shortKey, Time } from './row';

function causeOf({ deploymentKey, unknownCause }: DoraIncident): string {
  if (deploymentKey !== null) return `failed deployment ${shortKey(deploymentKey)}`;
  if (unknownCause === null) return 'belongs to no deployment';
  return `names ${shortKey(unknownCause)} as its cause, which matches no deployment`;
}

export function IncidentRow({ incident }: { incident: DoraIncident }): ReactNode {
  const { key, title, url, createdAt, resolvedAt, untimed } = incident;
  const status = resolvedAt || untimed ? <Badge color="teal">Resolved</Badge> : <Badge color="red">Open</Badge>;
  return (
    <Row title={title || key} url={url} aside={status}>
      <Facts>
        {key}
        <>
          opened <Time at={createdAt} />
        </>
        {untimed && 'resolved at an unknown time'}
        {resolvedAt && !untimed && (
          <>
            resolved <Time at={resolvedAt} />
          </>
        )}
        {causeOf(incident)}
      </Facts>
      <Correct record={incident} incident={incident} actions={['reassignIncident', 'dismissIncident']} />
    </Row>
  );
}
