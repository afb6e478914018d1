import { optionalToolText, optionalToolTime, toolKey } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { restJob } from '../pipelines/schema';

export const restEnvironment = z.object({ id: toolKey, tier: optionalToolText });
export type Environment = z.infer<typeof restEnvironment>;

const ofPipeline = z
  .object({ pipeline: z.object({ id: toolKey }).nullish() })
  .transform(({ pipeline }): { pipelineId?: string } => ({ pipelineId: pipeline?.id }));

export const restDeployment = z
  .object({
    id: toolKey,
    iid: toolKey,
    sha: z.string(),
    ref: optionalToolText,
    status: z.string(),
    environment: z.object({ id: toolKey, name: z.string() }),
    deployable: z.intersection(restJob, ofPipeline).nullish(),
    created_at: optionalToolTime,
    updated_at: optionalToolTime,
  })
  .transform(({ deployable, created_at, updated_at, ...deployment }) => ({
    ...deployment,
    /** Null when it was reported through the API. */
    job: deployable ?? null,
    createdAt: created_at,
    updatedAt: updated_at,
  }));
export type ListedDeployment = z.infer<typeof restDeployment>;

export interface Deployment extends ListedDeployment {
  tier: string | null;
  projectUrl: string;
  /** The name of its job's pipeline, if it has one. */
  workflow?: string | null;
  /** The creation time while the pipeline still has to be looked up, and null afterwards. */
  seeksPipelineSince?: string | null;
}
