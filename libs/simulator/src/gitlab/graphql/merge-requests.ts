import type { ChangeRequest, Commit, Person, Remark } from '../../company/model';
import { titleOf } from '../../company/names';
import { isBetween, type Ordering } from '../../server/ordering';
import { connection, type ConnectionArguments } from '../../server/relay';
import { globalId, NOTES, shasOf, stateOf } from '../records';
import type { Project } from '../site';

interface ListArguments extends ConnectionArguments {
  iids?: string[] | null;
  state?: string | null;
  sort: string | null;
  createdAfter?: Date | null;
  createdBefore?: Date | null;
  updatedAfter?: Date | null;
  updatedBefore?: Date | null;
}

interface NotesArguments extends ConnectionArguments {
  filter: string | null;
}

export function mergeRequestFields(project: Project): object {
  const changes = project.has('merge_requests') ? project.repository.changeRequests : [];
  const nodeOf = (change: ChangeRequest): object => mergeRequestNode(project, change);
  return {
    mergeRequests: (given: ListArguments) => connection(wanted(changes, given), orderingOf(given), given, nodeOf),
    mergeRequest: ({ iid }: { iid: string }) => {
      const change = changes.find(({ number }) => `${number}` === iid);
      return change && nodeOf(change);
    },
  };
}

function wanted(changes: ChangeRequest[], given: ListArguments): ChangeRequest[] {
  const numbers = given.iids && new Set(given.iids.map(Number));
  return changes.filter(
    (change) =>
      (numbers?.has(change.number) ?? true) &&
      ['all', stateOf(change)].includes(given.state ?? 'all') &&
      isBetween(change.createdAt, given.createdAfter, given.createdBefore) &&
      isBetween(change.updatedAt, given.updatedAfter, given.updatedBefore),
  );
}

function orderingOf({ sort }: ListArguments): Ordering<ChangeRequest> {
  const time = sort?.startsWith('UPDATED') ? 'updatedAt' : 'createdAt';
  return { keyOf: (change) => [change[time].getTime(), change.id], descending: !sort?.endsWith('ASC') };
}

function mergeRequestNode({ webUrl }: Project, change: ChangeRequest): object {
  const { commits, labels, remarks, author } = change;
  const shas = shasOf(change);
  return {
    ...change,
    id: globalId('MergeRequest', change.id),
    iid: change.number,
    state: stateOf(change),
    draft: false,
    mergedAt: change.merge?.at,
    diffHeadSha: shas.head,
    mergeCommitSha: shas.merge,
    author: userNode(author),
    webUrl: `${webUrl}/-/merge_requests/${change.number}`,
    commitCount: commits.length,
    labels: (given: ConnectionArguments) =>
      connection(labels, { keyOf: (title) => [title] }, given, (title) => ({ title })),
    commits: (given: ConnectionArguments) => {
      const newestFirst = { keyOf: (commit: Commit) => [commits.indexOf(commit)], descending: true };
      return connection(commits, newestFirst, given, (commit) => commitNode(commit, author));
    },
    notes: (given: NotesArguments) => {
      const shown = remarks.filter(
        ({ kind }) => given.filter !== (NOTES[kind].system ? 'ONLY_COMMENTS' : 'ONLY_ACTIVITY'),
      );
      return connection(shown, { keyOf: ({ at, id }) => [at.getTime(), id] }, given, noteNode);
    },
  };
}

function commitNode({ sha, message, authoredAt }: Commit, { login }: Person): object {
  return {
    id: globalId('CommitPresenter', sha),
    sha,
    title: titleOf(message),
    message,
    authorName: login,
    authorEmail: `${login}@example.com`,
    authoredDate: authoredAt,
    committedDate: authoredAt,
  };
}

function noteNode({ id, kind, author, at }: Remark): object {
  return { id: globalId('Note', id), ...NOTES[kind], createdAt: at, updatedAt: at, author: userNode(author) };
}

function userNode({ id, login, isBot }: Person): object {
  return { id: globalId('User', id), username: login, name: login, bot: isBot };
}
