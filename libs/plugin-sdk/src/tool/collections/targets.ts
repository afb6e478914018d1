import type { ScopeTable } from '@leadline/contracts';
import { lakeId, type Deployment, type Issue, type Lake, type PullRequest } from '@leadline/lake';
import { environmentTally, issueTally, pipelineTally, type PreviewRequest, type Tally } from '../preview/tallies';
import type { PipelineWithRun } from '../rules/deployments';
import { observeDeployment, observeIssue, observePipeline, type Observations } from '../suggestions/observations';
import type { ScopeOf, ToolTypes } from './collection';

/** The context in which an item is converted. */
export interface Converting<Tool extends ToolTypes> {
  /** The item's id in the lake. */
  id: string;
  /** The lake id of another record of this connection. */
  idOf: (model: string, ...key: (string | number)[]) => string;
  scope: ScopeOf<Tool>;
  /** The connection's endpoint, for building links. */
  endpoint: string;
}

export function convertingOf<Tool extends ToolTypes>(
  { plugin, scope, endpoint }: { plugin: string; scope: ScopeOf<Tool>; endpoint: string },
  { model }: { model: string },
  key: string,
): Converting<Tool> {
  const idOf: Converting<Tool>['idOf'] = (of, ...parts) => lakeId(plugin, of, scope.connectionId, ...parts);
  return { id: idOf(model, key), idOf, scope, endpoint };
}

export interface Destination {
  lake: Lake;
  scopeId: string;
  tables: ScopeTable[];
}

/** How a collection's items are converted and stored in the lake. */
export interface Target<Tool extends ToolTypes, Item, Row = unknown> {
  /** The model name in their lake ids, such as `GitlabIssue`. */
  model: string;
  /** Returns undefined for an item that the scope's rules exclude. */
  convert: (item: Item, context: Converting<Tool>) => Row | undefined;
  save(destination: Destination, rows: Row[]): Promise<void>;
  remove(destination: Destination, ids: string[]): Promise<void>;
  /** How the rule preview counts the rows. Only for rows that depend on rules. */
  tally?: (request: PreviewRequest) => Tally<Row>;
  /** What suggestions learn from a row. */
  observe?(row: Row, scopeId: string): Partial<Observations>;
}

type TargetMaker<Row> = <Tool extends ToolTypes, Item>(
  model: string,
  convert: (item: Item, context: Converting<Tool>) => Row | undefined,
) => Target<Tool, Item, Row>;

function target<Row>(
  storage: Pick<Target<never, never, Row>, 'save' | 'remove' | 'tally' | 'observe'>,
): TargetMaker<Row> {
  return (model, convert) => ({ model, convert, ...storage });
}

/** The scope itself: its name and link. A commit's page is `commitUrlPrefix` and the SHA; by default `url/commit/SHA`. */
export const asScope = target<{ name: string; url: string | null; commitUrlPrefix?: string | null }>({
  async save({ lake, scopeId, tables }, rows) {
    for (const row of rows) await lake.scopes.save(tables, { ...row, id: scopeId });
  },
  // A scope leaves the lake only when its user deletes it.
  remove: () => Promise.resolve(),
});

export const asIssues = target<Issue>({
  save: ({ lake, scopeId }, rows) => lake.tickets.save(scopeId, rows),
  remove: ({ lake, scopeId }, ids) => lake.tickets.remove(scopeId, ids),
  tally: issueTally,
  observe: observeIssue,
});

export const asPullRequests = target<PullRequest>({
  save: ({ lake }, rows) => lake.reviews.save(rows),
  remove: ({ lake }, ids) => lake.reviews.remove(ids),
});

export const asPipelines = target<PipelineWithRun>({
  save: ({ lake }, rows) => lake.cicd.savePipelines(rows),
  remove: ({ lake }, ids) => lake.cicd.removePipelines(ids),
  tally: pipelineTally,
  observe: observePipeline,
});

export const asDeployments = target<Deployment>({
  save: ({ lake }, rows) => lake.cicd.saveDeployments(rows),
  remove: ({ lake }, ids) => lake.cicd.removeDeployments(ids),
  tally: environmentTally,
  observe: observeDeployment,
});
