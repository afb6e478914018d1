import { followUp } from './follow-up';

const versions = { dora: 2 };
const ENDED_AT = Date.parse('2026-03-10T00:00:00Z');

it.each([
  ['TASK_RUNNING', 0, 9999, 'wait'],
  ['TASK_COMPLETED', 0, 0, 'markApplied'],
  ['TASK_CANCELLED', 0, 0, 'markApplied'],
  ['TASK_FAILED', 0, 1, 'wait'],
  ['TASK_FAILED', 0, 2, 'rerun'],
  ['TASK_PARTIAL', 1, 59, 'wait'],
  ['TASK_PARTIAL', 1, 60, 'rerun'],
  ['TASK_FAILED', 4, 0, 'markApplied'],
])('follows %s after %d reruns and %d s with %s', (status, reruns, seconds, step) => {
  const pipeline = { status, finishedAt: new Date(ENDED_AT).toISOString() };

  expect(followUp({ id: 1, versions, reruns }, pipeline, versions, ENDED_AT + seconds * 1000)).toBe(step);
});

it('starts over when the run is gone, or has failed under rules that are outdated already', () => {
  const run = { id: 1, versions, reruns: 0 };

  expect(followUp(run, undefined, versions, ENDED_AT)).toBe('startOver');
  expect(followUp(run, { status: 'TASK_FAILED', finishedAt: null }, { dora: 3 }, ENDED_AT)).toBe('startOver');
});
