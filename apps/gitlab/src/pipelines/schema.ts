import { optionalToolText, optionalToolTime, toolKey } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { globalId } from '../graphql';

/** Both APIs hide child pipelines unless they are asked for this source. */
export const CHILD_SOURCE = 'parent_pipeline';

export const restPipeline = z
  .object({
    id: toolKey,
    name: optionalToolText,
    sha: z.string(),
    ref: optionalToolText,
    status: z.string(),
    source: optionalToolText,
    web_url: z.string(),
    created_at: optionalToolTime,
    updated_at: optionalToolTime,
  })
  .transform(({ web_url, created_at, updated_at, ...pipeline }) => ({
    ...pipeline,
    isChild: pipeline.source === CHILD_SOURCE,
    url: web_url,
    createdAt: created_at,
    updatedAt: updated_at,
  }));
/** Pipelines that an earlier version stored have no `source`. */
export type ListedPipeline = Omit<z.infer<typeof restPipeline>, 'source'> & { source?: string | null };

export interface TimeRange {
  startedAt: string | null;
  finishedAt: string | null;
}

const restTimes = z.object({ started_at: optionalToolTime, finished_at: optionalToolTime });

export const restTimeRange = restTimes.transform((run): TimeRange => ({
  startedAt: run.started_at,
  finishedAt: run.finished_at,
}));

export const graphqlTimeRange = z.object({ startedAt: optionalToolTime, finishedAt: optionalToolTime });

export interface Job extends TimeRange {
  id: string;
  name: string;
  status: string;
  createdAt: string | null;
}

export const restJob = restTimes
  .extend({ id: toolKey, name: z.string(), status: z.string(), created_at: optionalToolTime })
  .transform(({ created_at, started_at, finished_at, ...job }): Job => ({
    ...job,
    createdAt: created_at,
    startedAt: started_at,
    finishedAt: finished_at,
  }));

export const graphqlJob: z.ZodType<Job> = graphqlTimeRange.extend({
  id: globalId,
  name: z.string(),
  status: z.string().toLowerCase(),
  createdAt: optionalToolTime,
});

/** What started a child pipeline. */
export interface Parent {
  id: string;
  /** The parent pipeline's name. Absent if an earlier version stored it. */
  name?: string | null;
  triggerName: string | null;
}

export interface Pipeline extends ListedPipeline, TimeRange {
  parent?: Parent;
  jobs: Job[];
}

/** What `pipelinePattern` is tested on. A child pipeline without a name of its own has its parent's. */
export function workflowOf({ name, parent }: Pipeline): string | null {
  return name ?? parent?.name ?? null;
}
