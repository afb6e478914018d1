import { LINK_WORDS, readableDuration, type DoraChange } from '@leadline/contracts';
import type { ReactNode } from 'react';
import { STAGES } from '../charts/lead-time-stages';
import { Correct } from '../corrections/correct';
import { useView } from '../view/use-view';
import { Facts, Row, shortKey, Time } from './row';

export function ChangeRow({ change }: { change: DoraChange }): ReactNode {
  const { key, title, url, author, repository, deployedAt, leadTimeSeconds, stages, linkedBy } = change;
  const order = useView().selection?.sort;
  const stage = STAGES.find(({ sort }) => sort === order);
  const total = readableDuration(leadTimeSeconds);
  const aside =
    stage && stages ? (
      <span>
        <b>{readableDuration(stages[stage.field])}</b> of {total}
      </span>
    ) : (
      <b>{total}</b>
    );
  return (
    <Row title={title || key} url={url} aside={aside}>
      <Facts>
        {`${repository} ${shortKey(key)}`}
        {author}
        <>
          deployed <Time at={deployedAt} />
        </>
        {LINK_WORDS[linkedBy]}
      </Facts>
      {stages && <Facts>{STAGES.map(({ field, name }) => `${name} ${readableDuration(stages[field])}`)}</Facts>}
      <Correct record={change} actions={['excludeChange']} />
    </Row>
  );
}
