const fs = require('node:fs');
const path = require('node:path');

const root = path.resolve(__dirname, '../../..');

/**
 * @typedef {object} Locked
 * @property {string} version
 * @property {boolean} [dev]
 * @property {boolean} [optional]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [peerDependencies]
 * @property {Record<string, { optional?: boolean }>} [peerDependenciesMeta]
 *
 * @typedef {Record<string, Locked>} Packages by folder, such as `node_modules/a/node_modules/b`; the root is ''
 */

/** @returns {Packages} */
function readLockfile(file = 'package-lock.json') {
  return JSON.parse(fs.readFileSync(path.join(root, file), 'utf8')).packages;
}

/** Whether `node_modules` is as the lockfile says, by the record that npm leaves once an install has ended. */
function isInstalled() {
  const record = 'node_modules/.package-lock.json';
  if (!fs.existsSync(path.join(root, record))) return false;
  const installed = readLockfile(record);
  return Object.entries(readLockfile()).every(
    ([folder, { version, optional }]) => !folder || optional || installed[folder]?.version === version,
  );
}

/**
 * The folder in which Node finds the package `name` for the one in `from`.
 * @param {Packages} packages
 * @param {string} name
 * @param {string} from
 * @returns {string}
 */
function locate(packages, name, from) {
  const folder = path.posix.join(from, 'node_modules', name);
  if (folder in packages) return folder;
  if (!from) throw new Error(`${name} is not in package-lock.json`);
  return locate(packages, name, from.slice(0, Math.max(from.lastIndexOf('/node_modules/'), 0)));
}

/**
 * The folders of these dependencies of the root, and of all that they cannot do without. That leaves out what is optional,
 * such as Nest's transports and knex's drivers: a service that uses one names it itself.
 * @param {Packages} packages
 * @param {string[]} names
 * @returns {string[]}
 */
function withDependencies(packages, names) {
  const undeclared = names.find((name) => !packages['']?.dependencies?.[name]);
  if (undeclared) throw new Error(`${undeclared} is loaded, but is not among the "dependencies" of package.json`);
  const folders = new Set(names.map((name) => locate(packages, name, '')));
  for (const folder of folders) {
    const { dependencies = {}, peerDependencies = {}, peerDependenciesMeta = {} } = packages[folder] ?? {};
    const peers = Object.keys(peerDependencies).filter((name) => !peerDependenciesMeta[name]?.optional);
    for (const name of [...Object.keys(dependencies), ...peers]) folders.add(locate(packages, name, folder));
  }
  return [...folders];
}

module.exports = { isInstalled, readLockfile, withDependencies };
