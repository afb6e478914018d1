import { failureSummary, nextStep, placeTasks, planOf } from './stages';

const stages = (...counts) =>
  counts.map((count, index) => ({ stage: index + 1, unopened: 0, active: 0, completed: 0, failed: 0, ...count }));
const end = (status) => ({ action: 'end', status: `TASK_${status}` });

describe('the next step', () => {
  it.each([
    ['opens the first stage', stages({ unopened: 2 }, { unopened: 1 }), { action: 'open', stage: 1 }],
    ['waits for the last task of a stage', stages({ completed: 5, active: 1 }, { unopened: 1 }), { action: 'wait' }],
    ['waits for a stage in which a task has failed', stages({ failed: 1, active: 1 }), { action: 'wait' }],
    ['opens a stage again for a rerun', stages({ completed: 1, unopened: 1 }), { action: 'open', stage: 1 }],
    ['opens the following stage', stages({ completed: 2 }, { unopened: 1 }), { action: 'open', stage: 2 }],
    ['completes when all tasks have', stages({ completed: 2 }, { completed: 1 }), end('COMPLETED')],
    ['completes a plan without tasks', [], end('COMPLETED')],
    ['fails when no task has completed', stages({ failed: 2 }), end('FAILED')],
  ])('%s, whatever skipOnFail is', (_, counts, step) => {
    expect([nextStep(counts, false), nextStep(counts, true)]).toEqual([step, step]);
  });

  it('goes on after a failure only with skipOnFail, and then ends as partial', () => {
    expect(nextStep(stages({ failed: 1 }, { unopened: 1 }), false)).toEqual(end('FAILED'));
    expect(nextStep(stages({ failed: 1 }, { unopened: 1 }), true)).toEqual({ action: 'open', stage: 2 });
    expect(nextStep(stages({ failed: 1 }, { completed: 1 }), true)).toEqual(end('PARTIAL'));
  });
});

it('numbers tasks without the empty stages, and gives the same plan back', () => {
  const [a, b, c] = [
    { plugin: 'a', options: { id: 1 } },
    { plugin: 'b', subtasks: ['x'], options: {} },
    { plugin: 'c', options: {} },
  ];

  const placed = placeTasks([[], [a, b], [], [c]]);

  expect(placed.map(({ pipelineRow, pipelineCol }) => `${pipelineRow}.${pipelineCol}`)).toEqual(['1.1', '1.2', '2.1']);
  expect(planOf(placed)).toStrictEqual([[a, b], [c]]);
});

it('names the first failure, and counts the others of all stages', () => {
  const first = { plugin: 'jira', message: 'No access' };

  expect(failureSummary(null, stages({ completed: 1 }))).toBe('');
  expect(failureSummary(first, stages({ failed: 1 }))).toBe('jira: No access');
  expect(failureSummary(first, stages({ failed: 2 }, { failed: 1 }))).toBe('jira: No access (and 2 more failed)');
});
