import type { Company, Id } from '../company/model';
import type { Board, JiraIssue } from './model';

/** What a test may change about a running Jira, beside the company's records. */
export interface JiraState {
  tokenExpired: boolean;
  /** JQL by board id. Any other board shows its own project. */
  filters: Map<number, string>;
  /** Keys of projects that the account may not browse. */
  hiddenProjects: Set<string>;
  /** True if the account administers Jira, and so can read even the projects that it may not browse. */
  isAdministrator: boolean;
  /** True if the account's language is German, in which the type Incident is Vorfall. */
  isGerman: boolean;
  /** False for workflows that finish an issue without a resolution, and so without `resolutiondate`. */
  setsResolution: boolean;
  /** True for workflows whose Close transition sets the resolution again, which moves `resolutiondate`. */
  resolvesOnClosing: boolean;
  /** Ids of issues whose history cannot be read. */
  lostChangelogs: Set<Id>;
  /** Ids of issues whose history breaks every answer that would hold it. */
  brokenChangelogs: Set<Id>;
  /** False for a site without Jira Software, which has no boards and no API for them. */
  hasSoftware: boolean;
  /** Those that a scoped API token was not given. */
  missingScopes: Set<string>;
}

export interface Site {
  company: Company;
  url: string;
  isCloud: boolean;
  /** The account's. */
  timeZone: string;
  state: JiraState;
}

export interface Ticket {
  issue: JiraIssue;
  project: Board;
  key: string;
}

/** An error response. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function refuse(status: number, message: string): never {
  throw new HttpError(status, message);
}

/** Several boards may show one project. */
export function visibleProjects({ company, state }: Site): Board[] {
  const byKey = new Map(company.jira.map((board) => [board.projectKey, board]));
  return [...byKey.values()].filter(({ projectKey }) => !state.hiddenProjects.has(projectKey));
}

export function visibleTickets({ company, state }: Site): Ticket[] {
  return company.jira
    .filter(({ projectKey }) => !state.hiddenProjects.has(projectKey))
    .flatMap((project) =>
      project.issues.map((issue) => ({ issue, project, key: `${project.projectKey}-${issue.number}` })),
    );
}

export function filterIdOf(board: Board): string {
  return String(10_000 + board.id);
}

export function filterJql({ company, state }: Site, filterId: string): string | undefined {
  const board = company.jira.find((candidate) => filterIdOf(candidate) === filterId);
  return board && (state.filters.get(board.id) ?? `project = ${board.projectKey} ORDER BY Rank ASC`);
}
