import { cpus, totalmem } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '@leadline/contracts';
import { findNatsServer } from '@leadline/embedded';
import type { Scenario } from './figures';
import { calculation } from './scenarios/calculation';
import { collectors } from './scenarios/collectors';
import { git } from './scenarios/git';
import { planning } from './scenarios/planning';
import { replicas } from './scenarios/replicas';
import { reports } from './scenarios/reports';
import { runner } from './scenarios/runner';
import { start } from './scenarios/start';
import { webhook } from './scenarios/webhook';

const SCENARIOS: Record<string, Scenario> = {
  start,
  git,
  collectors,
  replicas,
  planning,
  calculation,
  runner,
  webhook,
  reports,
};

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { scale: { type: 'string', default: '1' } },
  });
  const scale = Number(values.scale);
  if (!(scale > 0)) throw new Error('--scale must be a positive number');
  const unknown = positionals.find((name) => !Object.hasOwn(SCENARIOS, name));
  if (unknown) throw new Error(`There is no benchmark "${unknown}", only ${Object.keys(SCENARIOS).join(', ')}`);
  const natsServer = await findNatsServer(path.resolve('node_modules/.cache/leadline'));
  process.env.PATH = [path.dirname(natsServer), process.env.PATH].join(path.delimiter);

  const machine = `${cpus().length} × ${cpus()[0]?.model ?? 'CPU'}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`;
  console.log(`${machine}${scale === 1 ? '' : `, at ${scale} of the sizes named`}\n`);
  console.log('| Work | Measured | Goal | Met |\n| --- | --- | --- | --- |');
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    for await (const { work, measured, goal, met } of scenario(scale)) {
      console.log(`| ${work} | ${measured} | ${goal} | ${met ? 'yes' : '**no**'} |`);
    }
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
