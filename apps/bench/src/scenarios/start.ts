import { setTimeout } from 'node:timers/promises';
import { memoryFigure, timed, timeFigure, type Figure } from '../figures';
import { Testbed } from '../testbed/testbed';

const SETTLE_MS = 10_000;

export function start(): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    // With servers of its own, as a user runs it. The first start creates them.
    const embedded = { DATABASE_URL: '', NATS_URL: '' };
    await (await testbed.up(embedded)).stop();
    const host = testbed.start('cli', embedded, ['up']);
    yield timeFigure('`leadline up` until ready, its servers included', await timed(() => testbed.ready()), 4000);
    await setTimeout(SETTLE_MS);
    yield memoryFigure('That process when idle', host.megabytes('now'), 300);
  });
}
