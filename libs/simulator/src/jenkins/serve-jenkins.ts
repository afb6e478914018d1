import type { Request, Response } from 'express';
import type { Company } from '../company/model';
import { serve, type ServerOptions, type ToolServer } from '../server/serve';
import type { ActionOptions } from './actions';
import { buildBean, itemBean } from './beans';
import { itemAt, rootOf } from './items';
import { describedRun, stageTree } from './stages';
import { defaultTree, parseTree, pruned, type Bean } from './tree';

const CREDENTIALS = { username: 'ci-reader', password: 'simulated-jenkins-token' };
const AUTHORIZATION = `Basic ${btoa(`${CREDENTIALS.username}:${CREDENTIALS.password}`)}`;
const NEWEST_RUNS = 10;
const ROUTE = /^((?:\/job\/[^/]+)*)(?:\/(\d+))?\/(api\/json|wfapi\/runs|wfapi\/describe|[\w-]+\/tree)\/?$/;

/** Like the company, these are read afresh for each request. */
export interface JenkinsOptions extends ServerOptions, ActionOptions {
  /** The Pipeline REST API plugin is not installed. */
  withoutStageView?: boolean;
  /** Pipeline Graph View is installed, in a version that serves a build's stages under this name. */
  graphView?: 'stages' | 'pipeline-overview';
  /** The user can sign in, but lacks Overall/Read. */
  withoutOverallRead?: boolean;
}

export async function serveJenkins(
  company: Company,
  options: JenkinsOptions = {},
): Promise<ToolServer & typeof CREDENTIALS> {
  const server = await serve(company, options, () => (request, response) => {
    const { authorization } = request.headers;
    response.set('X-Jenkins', '2.516.3');
    if (authorization && authorization !== AUTHORIZATION) sendPage(response, 401, 'Unauthorized');
    else if (request.path === '/whoAmI/api/json') sendBean(request, response, identity(!authorization));
    else if (!authorization) sendPage(response, 403, 'Authentication required');
    else if (options.withoutOverallRead) sendPage(response, 403, 'Access denied');
    else sendResource(company, options, request, response);
  });
  return { ...server, ...CREDENTIALS };
}

function identity(anonymous: boolean): Bean {
  const name = anonymous ? 'anonymous' : CREDENTIALS.username;
  return { _class: 'hudson.security.WhoAmI', anonymous, authenticated: true, name };
}

function sendResource(company: Company, options: JenkinsOptions, request: Request, response: Response): void {
  const [, path = '', number, view] = ROUTE.exec(request.path) ?? [];
  const names = Array.from(path.matchAll(/\/job\/([^/]+)/g), ([, name = '']) => decodeURIComponent(name));
  const item = itemAt(rootOf(company.jenkins), names);
  const project = item && 'builds' in item ? item : undefined;
  const run = project?.builds.find((build) => String(build.number) === number);
  const hasStages = project?.kind === 'pipeline' && !options.withoutStageView;
  const treeView = project?.kind === 'pipeline' && options.graphView && `${options.graphView}/tree`;
  if (view === 'api/json' && item && !number) sendBean(request, response, itemBean(item, options));
  else if (view === 'api/json' && project && run) sendBean(request, response, buildBean(project, run, options));
  else if (treeView && view === treeView && run) response.json(stageTree(run));
  else if (view === 'wfapi/describe' && hasStages && run) response.json(describedRun(run));
  else if (view === 'wfapi/runs' && hasStages && !number) {
    response.json(project.builds.slice(0, NEWEST_RUNS).map(describedRun));
  } else sendPage(response, 404, 'Not Found');
}

function sendBean({ query: { tree } }: Request, response: Response, bean: Bean): void {
  try {
    response.json(pruned(bean, typeof tree === 'string' ? parseTree(tree) : defaultTree(bean)));
  } catch {
    sendPage(response, 500, 'A problem occurred while processing the request');
  }
}

function sendPage(response: Response, status: number, title: string): void {
  response.status(status).type('html').send(`<html><body><h2>HTTP ERROR ${status} ${title}</h2></body></html>`);
}
