import { lakeId } from '@leadline/lake';
import { expectedRows, inFormOf, recorded } from '@leadline/testing';
import { convertDeployment } from './deployments/convert';
import { restDeployment } from './deployments/schema';
import { convertIssue, restIssue } from './issues';
import { convertMergeRequest } from './merge-requests/convert';
import { isCommentOrReview, restCommit, restMergeRequest, restNote } from './merge-requests/schema';
import { convertPipeline } from './pipelines/convert';
import { restJob, restPipeline, restTimeRange } from './pipelines/schema';

const idOf = (model, ...key) => lakeId('gitlab', model, 1, ...key);
const as = (model, ...key) => ({ id: idOf(model, ...key), idOf, scope: { domainId: 'project', rules: {} } });
const parsed = (name, schema) => recorded(`gitlab/${name}`).map(({ data }) => schema.parse(data));
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

function expectRows(name, rows, amend = (row) => row) {
  const expected = expectedRows(`gitlab/${name}`).map(amend);
  expect(sorted(inFormOf(expected, rows))).toEqual(sorted(expected));
}

const mergeRequestOf = (listed, children = {}) =>
  convertMergeRequest({ ...listed, commits: [], remarks: [], ...children }, as('GitlabMergeRequest', listed.id));

const pipelineOf = (data, jobs = []) =>
  convertPipeline({ ...restPipeline.parse(data), ...restTimeRange.parse(data), jobs }, as('GitlabPipeline', data.id));

test('issues', () => {
  expectRows(
    'issues',
    parsed('issues', restIssue).map((issue) => convertIssue(issue, as('GitlabIssue', issue.id))),
  );
});

test('merge requests', () => {
  expectRows(
    'merge_requests',
    parsed('merge_requests', restMergeRequest).map((listed) => mergeRequestOf(listed)),
  );
});

test('the commits of merge requests', () => {
  const records = recorded('gitlab/merge_request_commits');
  const [anyRequest] = parsed('merge_requests', restMergeRequest);
  const rows = records.map(({ parent, data }) => {
    const { id, commits } = mergeRequestOf(
      { ...anyRequest, id: parent.GitlabId },
      { commits: [restCommit.parse(data)] },
    );
    return { ...commits[0], pullRequestId: id };
  });
  // The expected rows cover only !1 to !5.
  expectRows(
    'merge_request_commits',
    rows.filter((_, index) => records[index].parent.Iid <= 5),
  );
});

test('of the notes, comments and approvals are kept, and other system notes are not', () => {
  const kept = parsed('merge_request_notes', restNote).filter(isCommentOrReview);
  expect(kept.filter(({ system }) => !system)).toHaveLength(4);
  expect(kept.filter(({ system }) => system).map(({ body }) => body)).toEqual(
    Array(5).fill('approved this merge request'),
  );
});

test('pipelines', () => {
  expectRows(
    'pipeline_details',
    recorded('gitlab/pipeline_details').map(({ data }) => pipelineOf(data)),
  );
});

test('listed pipelines in every state', () => {
  const rows = recorded('gitlab/pipelines').map(({ data }) => pipelineOf(data));
  expect(Object.fromEntries(rows.map(({ originalStatus, status }) => [originalStatus, status]))).toEqual({
    created: 'IN_PROGRESS',
    waiting_for_resource: 'IN_PROGRESS',
    pending: 'IN_PROGRESS',
    running: 'IN_PROGRESS',
    failed: 'DONE',
    canceled: 'DONE',
    manual: 'OTHER',
    skipped: 'OTHER',
  });
});

test('jobs', () => {
  const rows = recorded('gitlab/jobs').flatMap(({ data }) => {
    const { id, tasks } = pipelineOf(data.pipeline, [restJob.parse(data)]);
    return tasks.map((task) => ({ ...task, pipelineId: id }));
  });
  // DevLake calls a job that was cancelled before it started a failure. To us it has ended, and has no result.
  const isCancelled = ({ result, status }) => result === 'FAILURE' && status === 'OTHER';
  expectRows('jobs', rows, (row) => (isCancelled(row) ? { ...row, result: '', status: 'DONE' } : row));
});

test('deployments', () => {
  const rows = parsed('deployments', restDeployment).map((listed) => {
    const row = convertDeployment({ ...listed, tier: null }, as('GitlabDeployment', 12345678, listed.id));
    return { ...row, ...row.commits[0] };
  });
  expectRows('deployments', rows);
});
