import { Failure } from '@leadline/contracts';
import { pause } from '@leadline/messaging';
import { defineMetric, defineTasks } from '@leadline/plugin-sdk';
import { z } from 'zod';

/** A metric plugin from outside the core, whose tasks do as the test says. */
export function probePlugin({ name = 'probe', runAfter = [] } = {}) {
  const probe = {
    started: [],
    stopped: [],
    held: new Set(),
    failing: new Set(),
    refused: new Set(),
    cutOff: new Set(),
  };
  const service = defineMetric({
    name,
    title: 'Probe',
    requiredDataEntities: [],
    isProjectMetric: true,
    runAfter,
    settings: z.strictObject({ label: z.string().default(name) }),
    plan({ options }) {
      if (probe.refused.has(options.label)) throw new Failure('invalid', `${options.label} is no longer accepted`);
      return [[{ plugin: name, options }]];
    },
    tasks: defineTasks({
      options: z.strictObject({ label: z.string(), lock: z.string().optional() }),
      lockKey: ({ lock, label }) => lock ?? label,
      open: ({ label }, task) => ({ label, task }),
      subtasks: [
        {
          name: 'work',
          async run({ label, task }) {
            probe.started.push(label);
            task.progress(3, 7);
            task.warn(`${label} is a drill`);
            while (probe.held.has(label) && !task.signal.aborted) await pause(10, task.signal);
            probe.stopped.push(label);
            task.signal.throwIfAborted();
            if (probe.cutOff.has(label)) throw new Failure('unavailable', 'project is not running');
            if (probe.failing.has(label)) throw new Error(`${label} broke`);
          },
        },
      ],
    }),
  });
  return { ...probe, service };
}
