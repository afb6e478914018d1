import { z } from 'zod';
import { http } from './endpoint';
import { id, instant, isoTime, name, paging, text } from './fields';

const action = z.enum(['reassignIncident', 'dismissIncident', 'markFailed', 'markFine', 'excludeChange']);
export type CorrectionAction = z.infer<typeof action>;

export type CorrectedKind = 'incident' | 'deployment' | 'change';

/** The kind of record that each action corrects. */
export const CORRECTED_KINDS: Record<CorrectionAction, CorrectedKind> = {
  reassignIncident: 'incident',
  dismissIncident: 'incident',
  markFailed: 'deployment',
  markFine: 'deployment',
  excludeChange: 'change',
};

export const MAX_REASON_LENGTH = 1000;

/** What the last calculation made of a correction. Only `applied` ones affect the numbers. */
const status = z.enum(['pending', 'applied', 'recordMissing', 'deploymentMissing', 'overruled']);
export type CorrectionStatus = z.infer<typeof status>;

/** A correction as its record's row shows it. */
export const rowCorrection = z.object({ id: z.int(), action, reason: z.string(), status, createdAt: isoTime });
export type RowCorrection = z.infer<typeof rowCorrection>;

/** As it was when the correction was made, so that it can be named after it is gone. */
const correctedRecord = z.object({ id: z.string(), key: z.string(), title: z.string(), url: z.string().nullable() });
export type CorrectedRecord = z.infer<typeof correctedRecord>;

const correction = rowCorrection.extend({
  record: correctedRecord,
  /** The one that an incident is reassigned to. */
  deployment: correctedRecord.nullable(),
  recoveredAt: isoTime.nullable(),
});
export type Correction = z.infer<typeof correction>;

const recordId = text(2000).min(1, 'must not be empty');

const newCorrection = z
  .strictObject({
    action,
    recordId: recordId.meta({ description: "The `id` of an incident's, a deployment's or a change's row." }),
    reason: text(MAX_REASON_LENGTH).trim().min(1, 'must not be blank'),
    deploymentId: recordId.optional().meta({ description: 'For reassignIncident: the deployment that caused it.' }),
    recoveredAt: instant.optional().meta({ description: 'For markFailed: when the failure ended.' }),
  })
  .superRefine(({ action, deploymentId, recoveredAt }, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    if (action === 'reassignIncident' && !deploymentId) refuse('deploymentId', 'is required to reassign an incident');
    if (action !== 'reassignIncident' && deploymentId) refuse('deploymentId', 'goes only with reassignIncident');
    if (action !== 'markFailed' && recoveredAt) refuse('recoveredAt', 'goes only with markFailed');
  });
export type NewCorrection = z.infer<typeof newCorrection>;

const PATH = '/projects/:name/dora/corrections';

/** Part of the `dora` service. */
export const correctionApi = {
  listCorrections: {
    route: http('GET', PATH, "List a project's corrections, newest first", { access: 'viewer' }),
    input: z.object({ name, ...paging }),
    output: z.object({ count: z.int(), items: z.array(correction) }),
  },
  addCorrection: {
    route: http('POST', PATH, 'Correct an incident, a deployment or a change', { access: 'editor', status: 201 }),
    input: z.object({ name, body: newCorrection }),
    output: correction,
  },
  undoCorrection: {
    route: http('DELETE', `${PATH}/:id`, 'Undo a correction', { access: 'editor' }),
    input: z.object({ name, id }),
    output: correction,
  },
};
