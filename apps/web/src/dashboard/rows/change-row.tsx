import { LINK_WORDS, readableDuration, type DoraChange } from '@leadline/contracts';
import type { ReactNode } from 'react';
import { STAGES } from '../charts/lead-time-stages';
import { Facts, Row, shortKey, Time } from './row';

export function ChangeRow({ change }: { change: DoraChange }): ReactNode {
  const { key, title, url, author, repository, deployedAt, leadTimeSeconds, stages, linkedBy } = change;
  return (
    <Row title={title || key} url={url} aside={<b>{readableDuration(leadTimeSeconds)}</b>}>
      <Facts>
        {`${repository} ${shortKey(key)}`}
        {author}
        <>
          deployed <Time at={deployedAt} />
        </>
        {LINK_WORDS[linkedBy]}
      </Facts>
      {stages && <Facts>{STAGES.map(({ field, name }) => `${name} ${readableDuration(stages[field])}`)}</Facts>}
    </Row>
  );
}
