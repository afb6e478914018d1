import { pluginApi, runnerService, Settings } from '@leadline/contracts';
import { definePlugin, defineTasks } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { timeFigure, type Figure } from '../figures';
import { Testbed } from '../testbed/testbed';

export function runner(scale: number): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    const numbersRun: number[] = [];
    const tasks = defineTasks({
      options: z.object({ number: z.number() }),
      lockKey: ({ number }) => String(number),
      open: ({ number }) => number,
      subtasks: [{ name: 'count', run: (number) => Promise.resolve(void numbersRun.push(number)) }],
    });
    const count = Math.ceil(1000 * scale);
    const plan = [Array.from({ length: count }, (_, number) => ({ plugin: 'empty', options: { number } }))];
    await testbed.up();
    const plugin = definePlugin({ plugin: 'empty', title: 'Empty', kind: 'metric' }, tasks, { api: pluginApi });
    const running = await plugin.start(new Settings(testbed.environment));
    try {
      const ms = await testbed.finish(
        await testbed.api.call(runnerService, 'createPipeline', { body: { name: 'empty', plan } }),
      );
      if (numbersRun.length !== count) throw new Error(`${numbersRun.length} of ${count} tasks ran`);
      yield timeFigure('The runner on 1,000 empty tasks in one stage, a task', ms / count, 10);
    } finally {
      await running.stop();
    }
  });
}
