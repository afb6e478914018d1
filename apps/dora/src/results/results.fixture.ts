import { doraService, Failure, parse } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { createDatabase } from '@leadline/testing';
import { OverviewController } from '../report/overview.controller';
import { ResultsReader } from '../report/reader';
import { ReportController } from '../report/report.controller';
import { doraSettings, inputsDigest } from '../settings';
import { Results } from './results';
import { doraSchema } from './tables';

export const HOUR = 3600;
export const EVIDENCE = {
  failureSignals: ['incidents', 'rollbacks', 'reverts'],
  hasRepositories: true,
  hasBoards: true,
  hasCicdScopes: true,
};

export function deployment(id, finishedAt, more = {}) {
  const names = { id, key: id, name: 'deploy', environment: 'production', url: null };
  const outcome = { baseline: false, failed: false, recoverySeconds: null, untimed: false, rework: false, causes: [] };
  const links = {
    linkedBy: ['sha'],
    unresolved: [],
    possibleFailures: [],
    environments: ['production'],
    repositories: ['app'],
  };
  return { ...names, ...outcome, ...links, hotfix: false, finishedAt: new Date(finishedAt), ...more };
}

export function change(id, deploymentId, hours, more = {}) {
  const names = {
    id,
    key: id,
    kind: 'commit',
    title: id,
    url: null,
    author: 'ada',
    repository: 'app',
    linkedBy: 'sha',
  };
  return { ...names, startedAt: new Date(0), leadTimeSeconds: hours * HOUR, stages: null, deploymentId, ...more };
}

export function incident(id, createdAt, deploymentId = null) {
  const times = { createdAt: new Date(createdAt), resolvedAt: null, untimed: false };
  return { id, key: id, title: id, url: null, ...times, deploymentId, unknownCause: null };
}

/** The results and their routes on a real database, with a list of projects standing in for the project service. */
export async function openResults() {
  const url = await createDatabase();
  const [database, lake] = await Promise.all([Database.open(url, doraSchema), Lake.open(url)]);
  const projects = [];
  const bus = {
    async call(_service, method, { id, name, projectIds, keyword = '', page, pageSize }) {
      if (method === 'lastSyncs') return projects.flatMap((it) => (projectIds.includes(it.id) && it.lastSync) || []);
      if (method === 'identifyMany') {
        const listed = projects
          .filter((project) => project.name.includes(keyword))
          .map((project) => ({
            project,
            description: '',
            metrics: project.metrics,
            scopes: project.scopes,
          }));
        return { count: listed.length, projects: listed.slice((page - 1) * pageSize, page * pageSize) };
      }
      const found = projects.find((project) => !project.deleted && (project.id === id || project.name === name));
      if (!found) throw new Failure('notFound', 'No such project');
      return {
        project: { id: found.id, name: found.name, revision: found.revision },
        metrics: found.metrics,
        scopes: found.scopes,
      };
    },
  };
  const results = new Results(database, bus);
  const controller = new ReportController(new ResultsReader(database, bus, lake));

  function addProject() {
    const id = projects.length + 1;
    const project = {
      id,
      name: `team/${id}`,
      revision: 1,
      metrics: [{ pluginName: 'dora', enable: true }],
      scopes: [{ table: 'repos', rowId: `repository${id}` }],
      store(result, calculatedFor = project) {
        const evidence = {
          ...EVIDENCE,
          inputs: inputsDigest(doraSettings.parse({}), project.scopes),
          ...result.evidence,
        };
        const lists = {
          deployments: [],
          changes: [],
          incidents: [],
          unshipped: [],
          waiting: [],
          repositories: [],
          corrections: [],
        };
        return results.replace(
          { project: { ...calculatedFor }, metrics: project.metrics },
          { ...lists, ...result, evidence },
        );
      },
      async ask(method, query = {}) {
        const { input, output } = doraService.api[method];
        const request = parse(input, { name: project.name, from: '2026-03-02', to: '2026-03-30', ...query });
        return output.parse(await controller[method](request));
      },
    };
    projects.push(project);
    return project;
  }

  async function overview(query) {
    const { input, output } = doraService.api.getOverview;
    return output.parse(await new OverviewController(database, bus, lake).getOverview(parse(input, query)));
  }

  return { database, lake, results, overview, addProject, close: () => Promise.all([database.close(), lake.close()]) };
}
