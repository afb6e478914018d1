import type { Outcome, Run } from '../company/model';
import { actionsOf, type ActionOptions } from './actions';
import { nameOf, pathOf, type Item, type Project } from './items';
import type { JenkinsBuild } from './model';
import type { Bean } from './tree';

/** Jenkins builds links from its configured URL, which behind a proxy may differ from the one in the request. */
const OWN_URL = 'https://jenkins.invalid';
const NEWEST_BUILDS = 100;

const CLASSES: Record<Item['kind'], string> = {
  root: 'hudson.model.Hudson',
  folder: 'com.cloudbees.hudson.plugins.folder.Folder',
  organisation: 'jenkins.branch.OrganizationFolder',
  multibranch: 'org.jenkinsci.plugins.workflow.multibranch.WorkflowMultiBranchProject',
  pipeline: 'org.jenkinsci.plugins.workflow.job.WorkflowJob',
  freestyle: 'hudson.model.FreeStyleProject',
  matrix: 'hudson.matrix.MatrixProject',
};

const BUILD_CLASSES: Record<Project['kind'], string> = {
  pipeline: 'org.jenkinsci.plugins.workflow.job.WorkflowRun',
  freestyle: 'hudson.model.FreeStyleBuild',
  matrix: 'hudson.matrix.MatrixBuild',
};

const RESULTS: Record<Outcome, string | null> = {
  running: null,
  manual: null,
  success: 'SUCCESS',
  failed: 'FAILURE',
  cancelled: 'ABORTED',
  skipped: 'NOT_BUILT',
};

export function isBuilding({ outcome }: Run): boolean {
  return RESULTS[outcome] === null;
}

export function durationOf(run: Run): number {
  return isBuilding(run) || !run.finishedAt ? 0 : run.finishedAt.getTime() - run.createdAt.getTime();
}

function urlOf({ fullName }: Item): string {
  return `${OWN_URL}${pathOf(fullName)}/`;
}

export function itemBean(item: Item, options: ActionOptions): Bean {
  const common = {
    _class: CLASSES[item.kind],
    url: urlOf(item),
    ...(item.kind !== 'root' && { name: nameOf(item), fullName: item.fullName }),
  };
  if ('children' in item) return { ...common, jobs: () => item.children().map((child) => itemBean(child, options)) };
  const allBuilds = item.builds.map((run) => () => buildBean(item, run, options));
  return {
    ...common,
    builds: allBuilds.slice(0, NEWEST_BUILDS),
    allBuilds,
    firstBuild: allBuilds.at(-1) ?? null,
    lastBuild: allBuilds[0] ?? null,
  };
}

function matrixRuns(project: Project, build: JenkinsBuild): Bean[] {
  return (build.configurations ?? []).map(({ name, outcome, startedAt, finishedAt, number = build.number }) => {
    const timestamp = (startedAt ?? build.createdAt).getTime();
    return {
      _class: 'hudson.matrix.MatrixRun',
      number,
      url: `${urlOf(project)}${encodeURI(name)}/${number}/`,
      building: RESULTS[outcome] === null,
      result: RESULTS[outcome],
      timestamp,
      duration: (finishedAt?.getTime() ?? timestamp) - timestamp,
    };
  });
}

export function buildBean(project: Project, run: JenkinsBuild, options: ActionOptions): Bean {
  const isPipeline = project.kind === 'pipeline';
  const isFirst = run === project.builds.at(-1);
  const isUnstable = run.unstable === true || run.jobs.some(({ unstable }) => unstable);
  const changes = {
    _class: 'hudson.plugins.git.GitChangeSetList',
    kind: 'git',
    items: isFirst ? [] : [{ _class: 'hudson.plugins.git.GitChangeSet', commitId: run.sha }],
  };
  return {
    _class: BUILD_CLASSES[project.kind],
    id: String(run.number),
    number: run.number,
    url: `${urlOf(project)}${run.number}/`,
    building: isBuilding(run),
    result: run.outcome === 'success' && isUnstable ? 'UNSTABLE' : RESULTS[run.outcome],
    timestamp: run.createdAt.getTime(),
    duration: durationOf(run),
    actions: () => {
      if (run.isBroken) throw new Error('Failed to write actions');
      return actionsOf(project, run, options);
    },
    ...(project.kind === 'matrix' && { runs: matrixRuns(project, run) }),
    ...(isPipeline ? { changeSets: isFirst ? [] : [changes] } : { changeSet: changes }),
  };
}
