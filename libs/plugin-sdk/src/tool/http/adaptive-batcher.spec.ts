import { AdaptiveBatcher } from './adaptive-batcher';
import { ToolError } from './tool-error';

const numbers = (count) => Array.from({ length: count }, (_, index) => index);

function tool(breaks, problem = 'unavailable') {
  const asked = [];
  const ask = async (batch, { attempts }) => {
    asked.push({ size: batch.length, attempts });
    if (breaks(batch, asked.length)) throw new ToolError(problem, 'It broke');
    return batch;
  };
  return { ask, asked, sizes: () => asked.map(({ size }) => size) };
}

test('it halves until the tool copes, and starts the next page at that size', async () => {
  const { ask, sizes } = tool((batch) => batch.length > 3);
  const batcher = new AdaptiveBatcher();
  expect(await batcher.run(numbers(10), ask)).toEqual(numbers(10));
  expect(await batcher.run(numbers(4), ask)).toEqual(numbers(4));
  expect(sizes()).toEqual([10, 5, 3, 3, 3, 1, 3, 1]);
});

test('it grows again after a transient failure', async () => {
  const { ask, sizes } = tool((_, request) => request === 1);
  const batcher = new AdaptiveBatcher();
  for (let page = 0; page < 6; page++) await batcher.run(numbers(4), ask);
  expect(sizes()).toEqual([4, ...Array(10).fill(2), 4]);
});

test('only a batch of one gets the usual retries, and its failure is final', async () => {
  const { ask, asked } = tool(() => true);
  await expect(new AdaptiveBatcher().run(numbers(2), ask)).rejects.toThrow('It broke');
  expect(asked).toEqual([{ size: 2, attempts: 1 }, { size: 1 }]);
});

test('a refusal is not halved', async () => {
  const { ask, sizes } = tool(() => true, 'refused');
  await expect(new AdaptiveBatcher().run(numbers(4), ask)).rejects.toThrow('It broke');
  expect(sizes()).toEqual([4]);
});
