import { latestPerConnection, remainingFailures } from './connection-failures';

const jira = { pluginName: 'jira', connectionId: 1 };
const failure = { ...jira, pipelineId: 7, finishedAt: '2026-01-01T00:00:00.000Z', message: 'Refused' };

it.each([
  ['ends when its tasks complete', [{ ...jira, message: null, completed: true }], true, []],
  ['is replaced by a new one', [{ ...jira, message: 'Timed out', completed: false }], true, []],
  ['ends when it has left the project', [{ ...jira, connectionId: 2, message: 'No', completed: false }], true, []],
  ['stays if the run stopped before its tasks', [{ ...jira, message: null, completed: false }], true, [failure]],
  ['stays if the run collected nothing', [{ ...jira, message: null, completed: true }], false, [failure]],
  ['stays if no plan could be made', [], false, [failure]],
])("a connection's failure %s", (_, outcomes, askedTools, remaining) => {
  expect(remainingFailures([failure], outcomes, askedTools)).toEqual(remaining);
});

it("gives each connection's latest failure, and counts its other projects", () => {
  const later = { ...failure, finishedAt: '2026-01-02T00:00:00.000Z', projectName: 'later' };
  const github = { ...failure, pluginName: 'github' };

  expect(latestPerConnection([failure, github, later])).toEqual([
    { ...later, otherProjects: 1 },
    { ...github, otherProjects: 0 },
  ]);
});
