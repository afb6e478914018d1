import { invalid } from '@leadline/contracts';
import { asScope, type Collection } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { linkTo, pathOf } from './api';
import type { Jenkins } from './forms';

/** Only folders and multibranch jobs have `jobs`, and fetching one entry is enough to tell. */
export const ITEM_FIELDS = 'fullName,jobs[name]{0,1}';

export type Kind = 'folder' | 'multibranch' | 'pipeline' | 'freestyle';

function kindOf(javaClass: string, holdsItems: boolean): Kind {
  if (javaClass.endsWith('MultiBranchProject')) return 'multibranch';
  if (holdsItems) return 'folder';
  return javaClass.endsWith('WorkflowJob') ? 'pipeline' : 'freestyle';
}

/** A job or a folder. Maven and matrix jobs are treated as freestyle jobs, as their builds have no stages. */
export const item = z
  .object({ _class: z.string(), fullName: z.string().min(1), jobs: z.array(z.unknown()).optional() })
  .transform(({ _class, fullName, jobs }) => ({ fullName, kind: kindOf(_class, jobs !== undefined) }));
export type Item = z.infer<typeof item>;

export const listing = z.object({ jobs: z.array(z.unknown()) });

export const job: Collection<Jenkins, Item> = {
  name: 'Job',
  keyOf: (_, scope) => scope.scopeId,
  async *collect({ api, scope }) {
    const { fullName } = scope.fields;
    const found = await api.read(`${pathOf(fullName)}/api/json`, item, { query: { tree: ITEM_FIELDS } });
    if (found.kind === 'folder') throw invalid('fullName', `${fullName} is a folder. Choose the jobs in it`);
    yield { items: [found] };
  },
  into: asScope('JenkinsJob', ({ fullName }, { endpoint }) => ({ name: fullName, url: linkTo(endpoint, fullName) })),
};
