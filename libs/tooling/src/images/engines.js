const { execFileSync } = require('node:child_process');

/**
 * @typedef {object} Container
 * @property {string} name
 * @property {string} image
 * @property {Record<string, string>} environment
 * @property {string[]} command
 * @property {string[]} volumes the folders that it may write to
 *
 * @typedef {object} Engine All but `signalTarget` give the arguments of a command.
 * @property {string[]} build
 * @property {(container: Container) => string[]} run in the foreground, on the machine's own network
 * @property {(container: Container) => string[]} checkHealth
 * @property {(container: Container) => string[]} remove
 * @property {(pid: number) => number} signalTarget the process that stops a container on SIGTERM, given that of `run`
 */

/**
 * @param {string} flag
 * @param {Record<string, string>} values
 */
function flagsOf(flag, values) {
  return Object.entries(values).flatMap(([name, value]) => [flag, `${name}=${value}`]);
}

/**
 * @param {string} program
 * @param {string[]} args
 */
const outputOf = (program, args) => execFileSync(program, args, { encoding: 'utf8' });

/** @type {Engine} */
const docker = {
  build: ['build'],
  run: ({ name, image, environment, command, volumes }) => [
    ...['run', '--name', name, '--network=host'],
    ...['--read-only', '--tmpfs=/tmp', '--cap-drop=ALL', '--security-opt=no-new-privileges:true'],
    ...volumes.map((folder) => `--volume=${folder}`),
    ...[...flagsOf('--env', environment), image, ...command],
  ],
  checkHealth({ name, image }) {
    const [{ Config }] = JSON.parse(outputOf('docker', ['image', 'inspect', image]));
    return ['exec', name, ...Config.Healthcheck.Test.slice(1)];
  },
  remove: ({ name }) => ['rm', '--force', '--volumes', name],
  signalTarget: (pid) => pid,
};

/** @param {string} image */
const buildahConfigOf = (image) => JSON.parse(outputOf('buildah', ['inspect', '--type=image', image])).Docker.config;

/**
 * @param {Container} container
 * @param {string[]} command
 */
function buildahRun({ name, environment }, command) {
  return ['run', '--network=host', ...flagsOf('--env', environment), name, '--', ...command];
}

/** @param {number} ancestor */
function entryPointBelow(ancestor) {
  const processes = outputOf('ps', ['-A', '-o', 'pid=,ppid=,comm='])
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const family = new Set([ancestor]);
  for (const member of family) {
    for (const [pid, , program] of processes.filter(([, parent]) => Number(parent) === member)) {
      if (program === 'tini') return Number(pid);
      family.add(Number(pid));
    }
  }
  return undefined;
}

/** @type {Engine} */
const buildah = {
  // The default format has no place for a health check.
  build: ['build', '--layers', '--format=docker'],
  run(container) {
    outputOf('buildah', ['from', '--pull-never', '--name', container.name, container.image]);
    // `buildah run` takes the image's user, folder and variables, but not its entry point.
    return buildahRun(container, [...buildahConfigOf(container.image).Entrypoint, ...container.command]);
  },
  checkHealth: (container) => buildahRun(container, buildahConfigOf(container.image).Healthcheck.Test.slice(1)),
  remove: ({ name }) => ['rm', name],
  // `buildah run` answers SIGTERM by killing the entry point, which leaves the service running.
  signalTarget: (pid) => entryPointBelow(pid) ?? pid,
};

/** @type {Record<string, Engine | undefined>} */
const ENGINES = { docker, buildah };

module.exports = { ENGINES, flagsOf };
