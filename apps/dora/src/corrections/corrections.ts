import {
  CORRECTED_KINDS,
  Failure,
  invalid,
  pageWindow,
  projectService,
  type CorrectedKind,
  type CorrectedRecord,
  type NewCorrection,
  type Paging,
  type ProjectState,
} from '@leadline/contracts';
import { Database, type Store } from '@leadline/database';
import { Bus } from '@leadline/messaging';
import { Outbox } from '@leadline/outbox';
import { Injectable } from '@nestjs/common';
import { deletedProjectTable } from '../results/tables';
import { enablesDora } from '../settings';
import { CorrectionEntity } from './correction.entity';
import { lockCorrections } from './outcomes';

const BY_ID = 'where project_id = $1 and id = $2';

const RECORDS: Record<CorrectedKind, string> = {
  deployment: `select id, key, name as title, url, finished_at as "endedAt" from deployments ${BY_ID}`,
  incident: `select id, key, title, url, resolved_at as "endedAt" from incidents ${BY_ID}`,
  change: `select id, key, title, url from changes ${BY_ID} union all select id, key, title, url from waiting ${BY_ID}`,
};

/** Makes and undoes corrections. Each write stores the event that has the project calculated again. */
@Injectable()
export class Corrections {
  constructor(
    private readonly database: Database,
    private readonly bus: Bus,
    private readonly outbox: Outbox,
  ) {}

  /** Oldest first. */
  all(projectId: number): Promise<CorrectionEntity[]> {
    return this.database.em.find(CorrectionEntity, { projectId }, { orderBy: { id: 'asc' } });
  }

  async page(name: string, paging: Paging): Promise<[CorrectionEntity[], number]> {
    const { project } = await this.bus.call(projectService, 'identify', { name });
    const options = { orderBy: { id: 'desc' }, ...pageWindow(paging) } as const;
    return this.database.em.findAndCount(CorrectionEntity, { projectId: project.id }, options);
  }

  add(name: string, request: NewCorrection): Promise<CorrectionEntity> {
    const { action, recordId, reason } = request;
    const kind = CORRECTED_KINDS[action];
    return this.change(name, async (store, { project: { id: projectId }, metrics }) => {
      if (!enablesDora(metrics)) throw new Failure('conflict', 'The dora metric is not enabled on this project.');
      const details = await checkRecords(store, projectId, request);
      const earlier = await store.em.findOne(CorrectionEntity, {
        projectId,
        kind,
        $or: [{ recordId }, { rowId: recordId }],
      });
      if (earlier) throw new Failure('conflict', `This ${kind} already has correction ${earlier.id}. Undo that first.`);
      const keys = { projectId, kind, recordId, rowId: recordId };
      return store.em.create(CorrectionEntity, { ...keys, ...details, action, reason, status: 'pending' });
    });
  }

  undo(name: string, id: number): Promise<CorrectionEntity> {
    return this.change(name, async ({ em }, { project }) => {
      const correction = await em.findOne(CorrectionEntity, { id, projectId: project.id });
      if (!correction) throw new Failure('notFound', `The project "${name}" has no correction ${id}`);
      em.remove(correction);
      return correction;
    });
  }

  private async change<Result>(
    name: string,
    write: (store: Store, state: ProjectState) => Promise<Result>,
  ): Promise<Result> {
    const { id } = (await this.bus.call(projectService, 'identify', { name })).project;
    const state = await this.bus.call(projectService, 'describe', { id });
    const result = await this.database.transaction(async (store) => {
      await lockCorrections(store, id);
      if (await store.em.findOne(deletedProjectTable, id)) {
        throw new Failure('notFound', `The project "${name}" has been deleted`);
      }
      const written = await write(store, state);
      this.outbox.add(store.em, { type: 'CorrectionsChanged', data: { projectId: id } }, `${id}`);
      return written;
    });
    this.outbox.wake();
    return result;
  }
}

/** Refuses records that the project does not have, and a failure that would end before its deployment. */
async function checkRecords(
  store: Store,
  projectId: number,
  request: NewCorrection,
): Promise<Pick<CorrectionEntity, 'record' | 'deployment' | 'recoveredAt'>> {
  async function find(
    kind: CorrectedKind,
    id: string,
    field: string,
  ): Promise<{ record: CorrectedRecord; endedAt?: Date | null }> {
    const [row] = await store.query<CorrectedRecord & { endedAt?: Date | null }>(RECORDS[kind], [projectId, id]);
    if (!row) throw invalid(field, `is not the id of any ${kind} of this project`);
    const { endedAt, ...record } = row;
    return { record, endedAt };
  }
  const { record, endedAt } = await find(CORRECTED_KINDS[request.action], request.recordId, 'recordId');
  const target = request.deploymentId ? await find('deployment', request.deploymentId, 'deploymentId') : undefined;
  const recoveredAt = request.recoveredAt ? new Date(request.recoveredAt) : null;
  if (endedAt && target?.endedAt && target.endedAt > endedAt) {
    throw invalid('deploymentId', `finished after the incident was resolved at ${endedAt.toISOString()}`);
  }
  if (endedAt && recoveredAt && recoveredAt < endedAt) {
    throw invalid('recoveredAt', `is before the deployment finished at ${endedAt.toISOString()}`);
  }
  if (recoveredAt && recoveredAt > new Date()) throw invalid('recoveredAt', 'is in the future');
  return { record, deployment: target?.record ?? null, recoveredAt };
}
