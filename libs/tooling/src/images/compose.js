const { parse } = require('yaml');

/**
 * @typedef {object} Service
 * @property {string} name
 * @property {Record<string, string>} buildArgs
 * @property {Record<string, string>} environment
 * @property {string[]} command
 * @property {string[]} volumes where they are mounted
 */

/**
 * Fills in `${NAME}`, `${NAME:-default}` and `${NAME:?message}`, as Compose does.
 * @param {string} text
 * @param {Record<string, string>} variables
 */
function interpolate(text, variables) {
  return text.replace(/\$\{(\w+)(?::([-?])([^}]*))?\}/g, (_, name, operator, fallback = '') => {
    if (!variables[name] && operator === '?') throw new Error(`docker-compose.yml needs ${name}`);
    return variables[name] || fallback;
  });
}

/**
 * The services of a Compose file that are built from this repository, each after those that it depends on.
 * @param {string} file the file's text
 * @param {Record<string, string>} variables
 * @returns {Service[]}
 */
function builtServices(file, variables) {
  const { services } = parse(file, { merge: true, maxAliasCount: -1 });
  /** @type {(name: string) => string[]} */
  const withDependencies = (name) => [...Object.keys(services[name].depends_on ?? {}).flatMap(withDependencies), name];
  return [...new Set(Object.keys(services).flatMap(withDependencies))].flatMap((name) => {
    const { build, environment = {}, command, volumes = [] } = services[name];
    if (!build) return [];
    const filled = Object.entries(environment).map(([key, value]) => [key, interpolate(String(value), variables)]);
    return {
      name,
      buildArgs: build.args,
      environment: Object.fromEntries(filled),
      command,
      volumes: volumes.map((/** @type {string} */ mount) => mount.split(':')[1]),
    };
  });
}

module.exports = { builtServices };
