import type { RequestHandler } from 'express';
import { GraphQLError, type ExecutionResult } from 'graphql';
import { lastSegment } from '../../company/names';
import { GraphqlRequest, runQuery, type Selection } from '../../server/graphql';
import { MAX_NODES } from '../../server/relay';
import { globalId } from '../records';
import { findProject, type Project, type Site } from '../site';
import { mergeRequestFields } from './merge-requests';
import { pipelineFields } from './pipelines';
import { schema } from './schema';

const MAX_CHARACTERS = 10_000;
const MAX_COMPLEXITY = 250;

export function graphqlEndpoint(site: Site): RequestHandler {
  return async (request, response) => {
    const { data } = GraphqlRequest.safeParse(request.body);
    if (!data) response.json(failure('No query string was present'));
    else if (data.query.length > MAX_CHARACTERS) response.status(422).json(failure('Query too large'));
    else response.json(await runQuery(schema, data, (selections) => prepare(site, selections)));
  };
}

function failure(message: string): ExecutionResult {
  return { errors: [new GraphQLError(message)] };
}

function prepare(site: Site, selections: Selection[]): object {
  const { refuseGraphql, complexityLimit: limit = MAX_COMPLEXITY } = site.options;
  const [asked] = selections.filter(({ name }) => name === 'project').flatMap(({ children }) => children);
  if (refuseGraphql && asked) {
    const extensions = { code: 'undefinedField', typeName: asked.parentType, fieldName: asked.name };
    throw new GraphQLError(`Field '${asked.name}' doesn't exist on type '${asked.parentType}'`, { extensions });
  }
  const score = complexityOf(selections);
  if (score > limit)
    throw new GraphQLError(`Query has complexity of ${score}, which exceeds max complexity of ${limit}`);
  return {
    queryComplexity: { score, limit },
    project: ({ fullPath }: { fullPath: string }) => {
      const project = findProject(site, { path: fullPath });
      return project && projectNode(project);
    },
  };
}

function projectNode(project: Project): object {
  const { id, path } = project.repository;
  return {
    id: globalId('Project', id),
    name: lastSegment(path),
    fullPath: path,
    webUrl: project.webUrl,
    ...mergeRequestFields(project),
    ...pipelineFields(project),
  };
}

/** What a field costs by itself, where that is not 1. One that reads from Git costs 2. */
const FIELD_COSTS: Record<string, number> = {
  'MergeRequest.mergedAt': 5,
  'MergeRequest.closedAt': 5,
  'MergeRequest.labels': 5,
  'MergeRequest.commits': 2,
  'MergeRequest.diffHeadSha': 2,
  'Project.pipelines': 2,
  // GitLab takes 10 off the look-up of a single pipeline.
  'Project.pipeline': 2 - 10,
};

const ARGUMENT_COSTS: Record<string, number> = { sort: 1, ref: 2, sha: 2 };

/** The connections with a resolver of their own. Only these cost more for a larger page. */
const SCALED = new Set(['Project.mergeRequests', 'Project.pipelines', 'MergeRequest.notes', 'Pipeline.jobs']);

function complexityOf(selections: Selection[]): number {
  return selections.reduce((total, selection) => total + costOf(selection), 0);
}

function costOf({ parentType, name, arguments: given, children }: Selection): number {
  const field = `${parentType}.${name}`;
  const cost = Object.entries(ARGUMENT_COSTS).reduce(
    (total, [argument, extra]) => total + (given[argument] == null ? 0 : extra),
    (FIELD_COSTS[field] ?? 1) + complexityOf(children),
  );
  if (!SCALED.has(field)) return cost;
  const pageSize = Math.min(MAX_NODES, ...[given.first, given.last].filter((size) => typeof size === 'number'));
  return cost + Math.floor((cost * pageSize * percentPerNode(given.iids)) / 100);
}

/** Recent releases charge far more for a page that is picked by its iids. */
function percentPerNode(iids: unknown): number {
  if (!Array.isArray(iids) || iids.length === 0) return 1;
  if (iids.length <= 100) return 5;
  return iids.length <= 1000 ? 50 : 500;
}
