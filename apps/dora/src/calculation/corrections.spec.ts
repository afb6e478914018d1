import { at, commit, deployment, HOUR, incident, request, resultOf } from './facts.fixture';

const incidents = [incident('down', 21, 23)];
const rollbacks = [{ deploymentId: 'd20', rolledBackId: 'd10' }];
const corrected = (facts, ...corrections) =>
  resultOf({
    ...facts,
    corrections: corrections.map(([action, recordId, more], id) => ({ id, action, recordId, reason: 'Why', ...more })),
  });
const failures = ({ deployments }) =>
  Object.fromEntries(
    deployments
      .filter(({ failed }) => failed)
      .map(({ id, recoverySeconds, untimed }) => [id, untimed ? 'untimed' : recoverySeconds / HOUR]),
  );
const statuses = ({ corrections }) => corrections.map(({ status }) => status);
const to = (id) => ({ deployment: { id } });

it.each([
  ['a reassigned incident', { incidents }, [['reassignIncident', 'down', to('d10')]], { d10: 13 }, ['applied']],
  [
    'one reassigned against the settings',
    { incidents, settings: { failureSignals: [], failureWindowDays: 0.1 } },
    [['reassignIncident', 'down', to('base')]],
    { base: 23 },
    ['applied'],
  ],
  [
    'one whose new deployment is gone',
    { incidents },
    [['reassignIncident', 'down', to('gone')]],
    { d20: 3 },
    ['deploymentMissing'],
  ],
  [
    'one reassigned to a fine deployment',
    { incidents },
    [
      ['reassignIncident', 'down', to('d10')],
      ['markFine', 'd10'],
    ],
    {},
    ['overruled', 'applied'],
  ],
  ['a dismissed incident', { incidents }, [['dismissIncident', 'down']], {}, ['applied']],
  ['a failure without an end', {}, [['markFailed', 'd10']], { d10: 'untimed' }, ['applied']],
  ['a failure with an end', {}, [['markFailed', 'd10', { recoveredAt: at(12) }]], { d10: 2 }, ['applied']],
  [
    'an end despite an open incident',
    { incidents: [incident('open', 11, null)] },
    [['markFailed', 'd10', { recoveredAt: at(12) }]],
    { d10: 2 },
    ['applied'],
  ],
  [
    'an end after that of a rollback',
    { rollbacks },
    [['markFailed', 'd10', { recoveredAt: at(22) }]],
    { d10: 12 },
    ['applied'],
  ],
  ['a failure that a rollback ends', { rollbacks }, [['markFailed', 'd10']], { d10: 10 }, ['applied']],
  [
    'records that are gone',
    {},
    [
      ['dismissIncident', 'gone'],
      ['markFailed', 'gone'],
    ],
    {},
    ['recordMissing', 'recordMissing'],
  ],
])('counts %s', async (_, facts, corrections, failed, outcomes) => {
  const result = await corrected(facts, ...corrections);
  expect([failures(result), statuses(result)]).toEqual([failed, outcomes]);
});

it('clears every cause of a fine deployment, and still counts its rollback as rework', async () => {
  const result = await corrected({ incidents: [incident('down', 11, 12)], rollbacks }, ['markFine', 'd10']);
  expect(failures(result)).toEqual({});
  expect(result.incidents).toMatchObject([{ deploymentId: null }]);
  expect(result.deployments.filter(({ rework }) => rework)).toMatchObject([{ id: 'd20' }]);
});

it('follows a deployment into the one that it is grouped with, where the newer correction wins', async () => {
  const arrivals = ['eu', 'us'].map((id, hour) => deployment(id, hour, { of: 'a', originalEnvironment: id }));
  const result = await corrected(
    { arrivals, settings: { deploymentUnit: 'commit' } },
    ['markFine', 'eu'],
    ['markFailed', 'us'],
  );
  expect(failures(result)).toEqual({ eu: 'untimed' });
  expect(result.corrections).toMatchObject([
    { rowId: 'eu', status: 'overruled' },
    { rowId: 'eu', status: 'applied' },
  ]);
});

it('marks an excluded change, and no longer misses one that has not shipped', async () => {
  const commits = [commit('a', 5, 'd10'), commit('b', 6, null)];
  const pullRequests = ['a', 'b'].map((sha) => request(sha, { opened: 1, merged: 7, mergeCommitSha: sha }));
  const result = await corrected(
    { commits, pullRequests },
    ['excludeChange', 'request-a'],
    ['excludeChange', 'request-b'],
  );
  expect(result).toMatchObject({ changes: [{ excluded: true }], waiting: [{ excluded: true }], unshipped: [] });
});
