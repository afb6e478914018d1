import { setImmediate } from 'node:timers/promises';
import { RequestBatcher } from './request-batcher';

it('shares a request among those who ask the same before it is sent, and with nobody else', async () => {
  const batcher = new RequestBatcher();
  let sent = 0;
  const send = async () => {
    const number = ++sent;
    await setImmediate();
    await setImmediate();
    return number;
  };

  const early = [batcher.ask('a', send), batcher.ask('a', send), batcher.ask('b', send)];
  while (sent < 2) await setImmediate();
  const late = [batcher.ask('a', send), batcher.ask('a', send)];

  expect(await Promise.all([...early, ...late])).toEqual([1, 1, 2, 3, 3]);
});

it('fails only the callers of the request that failed', async () => {
  const batcher = new RequestBatcher();

  await expect(batcher.ask('a', () => Promise.reject(new Error('Refused')))).rejects.toThrow('Refused');
  expect(await batcher.ask('a', () => Promise.resolve('accepted'))).toBe('accepted');
});
