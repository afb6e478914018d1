import type { Repository } from '../company/model';
import type { GitCommit } from '../git/objects';
import type { Board } from '../jira/model';
import type { TeamHistory } from './history/model';
import { simulateYear } from './history/simulate-year';
import { changeRequestsOf } from './records/change-requests';
import { forgeCiOf } from './records/forge-ci';
import { issuesOf } from './records/issues';
import { freestyleJobsOf, stagedJobOf, type TeamJob } from './records/jenkins-jobs';
import type { NextId } from './records/runs';
import { TEAMS } from './teams';

/** The records that a team's history leaves in its tools. */
interface TeamRecords {
  repository: Repository;
  branches: Map<string, GitCommit>;
  jenkinsJobs: TeamJob[];
  board: Board | null;
}

function recordsOf(history: TeamHistory, nextId: NextId): TeamRecords {
  const { group, name, tools } = history.team;
  const path = `${group}/${name}`;
  const id = nextId();
  const issues = issuesOf(history, nextId);
  const isServiceProject = tools.issues === 'jiraServiceProject';
  const board = { id, name: `${name} board`, projectKey: name.toUpperCase(), isServiceProject, issues };
  return {
    repository: {
      id,
      path,
      changeRequests: changeRequestsOf(history, path, nextId),
      issues: tools.issues === 'forge' ? issues : [],
      releases: [],
      ...(tools.deployments === 'forge' ? forgeCiOf(history, nextId) : { runs: [], environments: [], deployments: [] }),
    },
    branches: branchesOf(history),
    jenkinsJobs: jenkinsJobsOf(history, path, nextId),
    board: tools.issues === 'jiraBoard' || isServiceProject ? board : null,
  };
}

function jenkinsJobsOf(history: TeamHistory, folder: string, nextId: NextId): TeamJob[] {
  const { deployments } = history.team.tools;
  if (deployments === 'jenkinsJobs') return freestyleJobsOf(history, folder, nextId);
  return deployments === 'jenkinsStages' ? [stagedJobOf(history, folder, nextId)] : [];
}

/** A merge deletes its branch, so the commits behind a squash are known only to the forge. */
function branchesOf({ head, changes }: TeamHistory): Map<string, GitCommit> {
  const branches = new Map([['main', head]]);
  for (const { branch, commits, mergedCommit } of changes) {
    const tip = commits.at(-1);
    if (tip && !mergedCommit) branches.set(branch, tip);
  }
  return branches;
}

export interface GeneratedTeam extends TeamRecords {
  history: TeamHistory;
}

/** Every team's year up to `end`. The same seed and end give the same company, down to its SHAs. */
export function generate(seed: number, end: Date, only?: string): GeneratedTeam[] {
  let lastId = 0;
  const nextId = (): number => ++lastId;
  return TEAMS.filter(({ name }) => !only || name === only).map((team) => {
    const history = simulateYear(team, seed, end);
    return { history, ...recordsOf(history, nextId) };
  });
}
