// Builds every image of docker-compose.yml, and syncs the demo's three-tool project on them. See docs/containers.md.
const assert = require('node:assert/strict');
const { execFile, spawn, spawnSync } = require('node:child_process');
const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { parseArgs, promisify } = require('node:util');
const { prepare, root } = require('../prepare');
const { ENGINES, flagsOf } = require('./engines');

const USAGE = 'Usage: npm run test:images -- docker|buildah [--base IMAGE]';
const SECRETS = ['POSTGRES_PASSWORD', 'NATS_PASSWORD', 'LEADLINE_TOKEN', 'LEADLINE_ENCRYPTION_KEY'];
const DEMO = { seed: 1, only: 'checkout' };
const YEAR_MS = 365 * 24 * 3600 * 1000;
const WAIT_MS = 600_000;
const LOOPBACK = '127.0.0.1';

/** @typedef {import('./engines').Engine & { program: string }} Engine */
/** @typedef {import('./compose').Service} Service */

/** What has to be stopped or removed in the end, last first. @type {(() => unknown)[]} */
const cleanUps = [];

/** Code from the build, which exists only after `prepare`. @param {string} module */
const built = (module) => require(path.join(root, 'dist', module));

/** @param {Service} service */
const imageOf = ({ name }) => `localhost/leadline-${name}`;

/**
 * @param {Engine} engine
 * @param {Service} service
 * @param {string | undefined} base
 */
function build({ program, build: command }, service, base) {
  console.log(`Building ${imageOf(service)}`);
  const args = flagsOf('--build-arg', { ...service.buildArgs, ...(base && { NODE_IMAGE: base }) });
  const { status, error } = spawnSync(program, [...command, ...args, '--tag', imageOf(service), root], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) throw new Error(`${program} could not build ${service.name}${error ? `: ${error.message}` : ''}`);
}

/**
 * Resolves once the image's own health check passes.
 * @param {Engine} engine
 * @param {Service} service
 * @param {Record<string, string>} moved variables that are changed, if the service has them
 */
async function start(engine, service, moved) {
  const probePort = String(await built('libs/embedded/src').freePort());
  const own = Object.entries(service.environment).map(([name, value]) => [name, moved[name] ?? value]);
  const environment = { ...Object.fromEntries(own), HOST: LOOPBACK, LEADLINE_PROBE_PORT: probePort };
  const container = {
    ...service,
    environment,
    name: `leadline-${process.pid}-${service.name}`,
    image: imageOf(service),
  };
  // Out of reach of Ctrl-C, so that the clean-up can stop it in good order.
  const child = spawn(engine.program, engine.run(container), {
    stdio: ['ignore', 'inherit', 'inherit'],
    detached: true,
  });
  const exited = once(child, 'exit').then(([code, signal]) => code ?? signal);
  const stop = () => {
    if (child.pid && child.exitCode === null && !child.signalCode) process.kill(engine.signalTarget(child.pid));
    return exited;
  };
  cleanUps.push(() => stop().then(() => spawnSync(engine.program, engine.remove(container))));

  // Asking costs less than the check, whose every try is a process.
  const isReady = async () => child.exitCode !== null || (await fetch(`http://${LOOPBACK}:${probePort}/readyz`)).ok;
  await until(async () => assert(await isReady(), `${service.name} is not ready`));
  assert.equal(child.exitCode, null, `${service.name} ended as it started`);
  await promisify(execFile)(engine.program, engine.checkHealth(container));
  console.log(`${service.name} is healthy`);
  return { name: service.name, stop };
}

/** @param {() => Promise<unknown>} check */
const until = (check) => built('libs/testing/src/eventually').eventually(check, WAIT_MS);

/**
 * `actual`, cut down to the fields that `expected` has.
 * @param {any} actual
 * @param {unknown} expected
 * @returns {unknown}
 */
function fieldsLike(actual, expected) {
  if (typeof expected !== 'object' || expected === null) return actual;
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, fieldsLike(actual?.[key], value)]));
}

/**
 * @param {string} url
 * @param {string | undefined} token
 * @param {string} folder
 */
async function checkDemoProject(url, token, folder) {
  assert.match(await (await fetch(url)).text(), /<script/, 'The gateway does not serve the UI');
  const to = new Date();
  const from = new Date(+to - YEAR_MS);
  const simulation = await built('libs/simulator/src').startSimulation({ ...DEMO, end: to, folder });
  cleanUps.push(() => simulation.stop());
  const [team] = simulation.teams;
  const client = new (built('libs/contracts/src').HttpClient)(url, token);
  const { blueprint } = await built('apps/cli/src/client/projects').createProject(client, team);
  const { id } = await client.send('POST', `/blueprints/${blueprint.id}/trigger`, {});
  const run = () => client.send('GET', `/pipelines/${id}`);
  await until(async () => assert((await run()).finishedAt, 'The sync has not ended'));
  const { status, message } = await run();
  assert.equal(status, 'TASK_COMPLETED', `The sync ended as ${status}: ${message}`);

  const report = await client.send('GET', `/projects/${team.name}/dora?from=${from.toJSON()}&to=${to.toJSON()}`);
  const truth = team.truth({ from, to });
  assert.deepEqual(fieldsLike(report, truth), truth);
  const counts = `${truth.deploymentFrequency.deployments} deployments and ${truth.leadTime.changes} changes`;
  console.log(`The five metrics of ${team.name} equal the simulator's truth, over ${counts}`);
}

/** @param {string[]} args */
async function checkImages(args) {
  const { positionals, values } = parseArgs({ args, allowPositionals: true, options: { base: { type: 'string' } } });
  const [program = ''] = positionals;
  const commands = positionals.length === 1 && ENGINES[program];
  if (!commands) throw new Error(USAGE);
  const engine = { ...commands, program };

  prepare();
  const secrets = Object.fromEntries(SECRETS.map((name) => [name, randomBytes(24).toString('hex')]));
  const file = fs.readFileSync(path.join(root, 'docker-compose.yml'), 'utf8');
  // Only now is the YAML parser sure to be installed.
  const services = require('./compose').builtServices(file, { ...secrets, LEADLINE_LOG_LEVEL: 'warn' });
  for (const service of services) build(engine, service, values.base);

  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void cleanUp().then(() => process.exit(1)));
  const { freePort, openHome, startEmbedded } = built('libs/embedded/src');
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'leadline-images-'));
  cleanUps.push(() => fs.rmSync(folder, { recursive: true, force: true }));
  const home = await openHome(folder);
  cleanUps.push(() => home.release());
  const servers = await startEmbedded(home, { cacheFolder: path.join(root, 'node_modules/.cache/leadline') });
  cleanUps.push(() => servers.stop());

  const moved = { DATABASE_URL: servers.databaseUrl, NATS_URL: servers.natsUrl, PORT: String(await freePort()) };
  const running = [];
  for (const service of services) running.push(await start(engine, service, moved));
  await checkDemoProject(`http://${LOOPBACK}:${moved.PORT}`, secrets.LEADLINE_TOKEN, path.join(folder, 'simulator'));
  for (const { name, stop } of running.reverse()) assert.equal(await stop(), 0, `${name} did not stop cleanly`);
  console.log(`All ${services.length} images passed`);
}

async function cleanUp() {
  while (cleanUps.length > 0) await cleanUps.pop()?.();
}

checkImages(process.argv.slice(2))
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  })
  .finally(cleanUp);
