import { setImmediate } from 'node:timers/promises';
import { Rounds } from './rounds';

/** Rounds that go on until the test ends them. */
function heldRounds() {
  const begun = [];
  const rounds = new Rounds((items) => new Promise((resolve, reject) => begun.push({ items, resolve, reject })));
  async function begunItems() {
    for (let turn = 0; turn < 3; turn++) await setImmediate();
    return begun.map(({ items }) => items);
  }
  return { rounds, begun, begunItems };
}

it('gives those who come during a round the next one, and holds up no other lane', async () => {
  const { rounds, begun, begunItems } = heldRounds();
  const early = [rounds.join('a', 1), rounds.join('a', 2)];
  await begunItems();
  const late = [rounds.join('a', 3), rounds.join('b', 4), rounds.join('a', 5)];
  expect(await begunItems()).toEqual([[1, 2], [4]]);

  begun[0].resolve('first');
  expect(await begunItems()).toEqual([[1, 2], [4], [3, 5]]);
  begun[1].resolve('other');
  begun[2].resolve('second');
  expect(await Promise.all([...early, ...late])).toEqual(['first', 'first', 'second', 'other', 'second']);
});

it('fails only the round that failed', async () => {
  const { rounds, begun, begunItems } = heldRounds();
  const failing = rounds.join('a', 1);
  await begunItems();
  const next = rounds.join('a', 2);

  begun[0].reject(new Error('Down'));
  await expect(failing).rejects.toThrow('Down');
  await begunItems();
  begun[1].resolve('up');
  expect(await next).toBe('up');
});
