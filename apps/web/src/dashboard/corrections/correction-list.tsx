import { CORRECTED_KINDS, counted, doraService, type Correction } from '@leadline/contracts';
import { Badge } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { query } from '../../api/client';
import { useProject } from '../../project/project';
import { Pager } from '../../ui/pager';
import { Problem } from '../../ui/problem';
import { Panel } from '../charts/series-chart';
import { deploymentTitle, Row, shortKey, Time } from '../rows/row';
import classes from '../rows/row.module.css';
import { CorrectionNote } from './correction-note';

const PAGE_SIZE = 10;
const KINDS = { incident: 'Incident', deployment: 'Deployment', change: 'Change' };

function CorrectionRow({ correction }: { correction: Correction }): ReactNode {
  const { action, record, deployment, recoveredAt } = correction;
  return (
    <Row
      title={record.title || record.key}
      url={record.url}
      aside={<Badge color="gray">{KINDS[CORRECTED_KINDS[action]]}</Badge>}
    >
      <CorrectionNote correction={correction}>
        {shortKey(record.key)}
        {deployment && `to ${deploymentTitle({ name: deployment.title, key: deployment.key })}`}
        {recoveredAt && (
          <>
            recovered <Time at={recoveredAt} />
          </>
        )}
      </CorrectionNote>
    </Row>
  );
}

/** All of a project's corrections, whatever the range. Nothing while it has none. */
export function CorrectionList(): ReactNode {
  const [page, setPage] = useState(1);
  const input = { name: useProject().name, page, pageSize: PAGE_SIZE };
  const { data, error } = useQuery({
    ...query(doraService, 'listCorrections', input),
    placeholderData: keepPreviousData,
  });
  if (!data?.count) return <Problem error={error} />;
  return (
    <Panel title="Corrections" note={`${counted(data.count, 'correction')}, newest first`}>
      <ul className={classes.list}>
        {data.items.map((correction) => (
          <CorrectionRow key={correction.id} correction={correction} />
        ))}
      </ul>
      <Pager count={data.count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
    </Panel>
  );
}
