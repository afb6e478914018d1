import { ignoring, toolKey, type ChildFetchers, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE } from '../api';
import {
  CHILD_SOURCE,
  restJob,
  restPipeline,
  restSpan,
  type ListedPipeline,
  type Parent,
  type Pipeline,
} from './schema';

const restBridge = z.object({ name: z.string(), downstream_pipeline: z.object({ id: toolKey }).nullish() });

/** `list` is the path of the project's pipelines. */
export function viaRest(api: ToolClient, list: string): ChildFetchers<ListedPipeline, Pipeline>['rest'] {
  const pathOf = (id: string): string => `${list}/${encodeURIComponent(id)}`;

  /** REST names only a pipeline's children. A parent has its child's commit, and is most likely the one just before it. */
  async function parentOf(child: ListedPipeline): Promise<Parent | undefined> {
    for (const source of [undefined, CHILD_SOURCE]) {
      const query = { ...FULL_PAGE, sha: child.sha, source };
      const earlier = (await api.all(list, restPipeline, { query })).filter(({ id }) => Number(id) < Number(child.id));
      for (const { id, name } of earlier) {
        const bridges = await api
          .all(`${pathOf(id)}/bridges`, restBridge, { query: FULL_PAGE })
          .catch(ignoring('notFound'));
        const trigger = bridges?.find((bridge) => bridge.downstream_pipeline?.id === child.id);
        if (trigger) return { id, name, triggerName: trigger.name };
      }
    }
    return undefined;
  }

  return async (listed) => {
    const path = pathOf(listed.id);
    const span = await api.read(path, restSpan);
    const jobs = await api.all(`${path}/jobs`, restJob, { query: { ...FULL_PAGE, include_retried: true } });
    return { ...listed, ...span, parent: listed.isChild ? await parentOf(listed) : undefined, jobs };
  };
}
