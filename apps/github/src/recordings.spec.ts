import { lakeId } from '@leadline/lake';
import { expectedRows, inFormOf, recorded } from '@leadline/testing';
import { convertIssue, restIssue } from './issues';
import { convertPullRequest } from './pull-requests/convert';
import { restCommit, restPullRequest, restReview } from './pull-requests/schema';
import { convertRun } from './runs/convert';
import { restJob, restRun } from './runs/schema';

const idOf = (model, ...key) => lakeId('github', model, 1, ...key);
const scope = { domainId: 'repository', rules: { deploymentPattern: '^deploy' } };
const as = (model, key) => ({ id: idOf(model, key), idOf, scope });
const parsed = (name, schema) => recorded(`github/${name}`).map(({ data }) => schema.parse(data));
const distinct = (rows) => [...new Set(rows.map((row) => JSON.stringify(row)))].sort();
const outcomes = (rows) => Object.fromEntries(rows.map((row) => [row.originalStatus, `${row.status} ${row.result}`]));

function expectRows(name, rows) {
  const expected = expectedRows(`github/${name}`);
  expect(distinct(inFormOf(expected, rows))).toEqual(distinct(expected));
}

const pullRequestOf = (listed, children = {}) =>
  convertPullRequest(
    { ...listed, commits: [], reviews: [], comments: [], ...children },
    as('GithubPullRequest', listed.id),
  );

const runOf = (listed, jobs = []) => convertRun({ ...listed, jobs }, as('GithubRun', listed.id));

test('issues, without the pull requests among them', () => {
  const issues = parsed('issues', restIssue).filter(Boolean);
  expectRows(
    'issues',
    issues.map((issue) => convertIssue(issue, as('GithubIssue', issue.id))),
  );
});

test('pull requests, with a merge commit only once merged', () => {
  const rows = parsed('pull_requests', restPullRequest).map((listed) => pullRequestOf(listed));
  expectRows('pull_requests', rows);
  expect(rows.filter(({ mergeCommitSha }) => mergeCommitSha)).toEqual(rows.filter(({ status }) => status === 'MERGED'));
});

test('the commits of pull requests', () => {
  const [anyRequest] = parsed('pull_requests', restPullRequest);
  const rows = recorded('github/pull_request_commits').map(({ parent, data }) => {
    const { id, commits } = pullRequestOf(
      { ...anyRequest, id: parent.GithubId },
      { commits: [restCommit.parse(data)] },
    );
    return { ...commits[0], pullRequestId: id };
  });
  expectRows('pull_request_commits', rows);
});

test('reviews', () => {
  const [anyRequest] = parsed('pull_requests', restPullRequest);
  const { comments } = pullRequestOf(anyRequest, { reviews: parsed('pull_request_reviews', restReview) });
  expect(distinct(comments)).toHaveLength(30);
  expect(comments[0]).toMatchObject({
    id: 'github:GithubPrReview:1:277027723',
    type: 'REVIEW',
    authorIsBot: false,
    createdDate: new Date('2019-08-20T09:05:02Z'),
  });
});

const OUTCOMES = {
  success: 'DONE SUCCESS',
  failure: 'DONE FAILURE',
  timed_out: 'DONE FAILURE',
  startup_failure: 'DONE FAILURE',
  requested: 'IN_PROGRESS null',
  pending: 'IN_PROGRESS null',
  waiting: 'IN_PROGRESS null',
  in_progress: 'IN_PROGRESS null',
  neutral: 'OTHER null',
  stale: 'OTHER null',
  action_required: 'OTHER null',
};

test('runs in every state', () => {
  const rows = parsed('runs', restRun).map((listed) => runOf(listed));
  expect(outcomes(rows)).toEqual(OUTCOMES);
  expect(rows.find(({ id }) => id.endsWith(':2589885639'))).toMatchObject({
    createdDate: new Date('2022-06-30T12:23:37Z'),
    startedDate: new Date('2022-07-01T13:34:14Z'),
    finishedDate: new Date('2022-07-01T13:34:43Z'),
  });
});

test('jobs in every state, the twins of a matrix among them', () => {
  const [firstAttempt] = parsed('runs', restRun);
  const { tasks, deployments } = runOf(firstAttempt, parsed('jobs', restJob));
  expect(tasks).toHaveLength(27);
  expect(outcomes(tasks)).toEqual({ ...OUTCOMES, cancelled: 'DONE FAILURE' });
  expect(deployments.filter(({ result }) => result === 'SUCCESS').map(({ deploymentKey }) => deploymentKey)).toEqual([
    '1924932219',
    '1924932266',
    '1924932293',
  ]);
});
