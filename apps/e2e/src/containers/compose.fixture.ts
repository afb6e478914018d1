import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { ROOT } from '../support/processes.fixture';

export const run = promisify(execFile);

const read = (file) => readFileSync(path.join(ROOT, file), 'utf8');

/** The services of docker-compose.yml, each with the environment that Compose itself makes of these variables. */
export async function readCompose(variables, folder) {
  const file = path.join(folder, `${crypto.randomUUID()}.env`);
  await writeFile(
    file,
    Object.entries(variables).map(([name, value]) => `${name}=${value}\n`),
  );
  const { stdout } = await run('docker-compose', ['--file', 'docker-compose.yml', '--env-file', file, 'config'], {
    cwd: ROOT,
    env: { PATH: process.env.PATH },
  });
  const resolved = parse(stdout).services;
  const { services } = parse(read('docker-compose.yml'), { merge: true, maxAliasCount: -1 });
  for (const name of Object.keys(services)) services[name].environment = resolved[name].environment;
  return services;
}

/** What the Dockerfile gives a container that is built with these arguments. */
export function imageOf({ RUNTIME = 'plain' }) {
  const text = read('Dockerfile')
    .split(/^FROM /m)
    .at(-1);
  const packages = new RegExp(` ${RUNTIME}\\) packages='(.+)'`).exec(text)[1].split(' ');
  const settings = [...text.matchAll(/^ENV (.+)/gm)].flatMap(([, pairs]) => pairs.split(' '));
  return {
    environment: Object.fromEntries(settings.map((pair) => pair.split('='))),
    healthCheck: JSON.parse(/^HEALTHCHECK .*CMD (.+)/m.exec(text)[1]),
    programs: packages.includes('git') ? ['node', 'git'] : ['node'],
  };
}
