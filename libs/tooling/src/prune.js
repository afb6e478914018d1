const fs = require('node:fs');
const path = require('node:path');
const { createProjectGraphAsync, workspaceRoot: root } = require('nx/src/devkit-exports');
const { readFileMapCache } = require('nx/src/project-graph/nx-deps-cache');
const { isInstalled, readLockfile, withDependencies } = require('./lockfile');

/**
 * Packages that a service needs without importing them: Nest loads its HTTP platform by name, and Swagger is served as files.
 * @param {string} service
 */
const notImportedBy = (service) => ['@nestjs/platform-express', ...(service === 'gateway' ? ['swagger-ui-dist'] : [])];

/** In a package: types, source maps, and the packages below it, which are copied one by one. */
const NOT_RUN = /\.([cm]?ts|map)$|^node_modules$/;

/**
 * The build folders and the packages that a service needs. It goes by Nx's imports per file, since the project graph also
 * has an edge for whatever a test imports.
 * @param {string} service
 */
async function dependenciesOf(service) {
  const { nodes, externalNodes = {} } = await createProjectGraphAsync();
  const filesByProject = readFileMapCache()?.fileMap.projectFileMap ?? {};
  const imported = new Set([service]);
  for (const name of imported) {
    const sources = (filesByProject[name] ?? []).filter(({ file }) => !/\.(spec|fixture)\.ts$/.test(file));
    // A dependency is `target`, `[target, type]` or `[source, target, type]`.
    for (const dependency of sources.flatMap(({ deps = [] }) => deps)) {
      imported.add(typeof dependency === 'string' ? dependency : String(dependency.at(-2)));
    }
  }
  // Such as the web UI, which is bundled and needs nothing else.
  const served = nodes[service]?.data.implicitDependencies ?? [];
  return {
    folders: [...imported, ...served].flatMap((name) => (nodes[name] ? `dist/${nodes[name].data.root}` : [])),
    packages: [...imported].flatMap((name) => externalNodes[name]?.data.packageName ?? []),
  };
}

/**
 * @param {string} folder relative to the root
 * @returns {string[]}
 */
function filesIn(folder) {
  return fs
    .readdirSync(path.join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !NOT_RUN.test(name))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(path.join(folder, entry.name)) : path.join(folder, entry.name)));
}

/**
 * Writes a folder in which `node .` runs one service, with only the projects and the packages that it needs.
 * @param {string[]} args the service and the folder
 */
async function prune([service, folder]) {
  if (!service || !folder) throw new Error('Usage: npm run build:service -- SERVICE FOLDER');
  // npm moves to the package's folder, but the path is relative to where the user stood.
  const target = path.resolve(process.env.INIT_CWD ?? '', folder);
  const main = `dist/apps/${service}/src/main.js`;
  if (!fs.existsSync(path.join(root, main))) throw new Error(`There is no ${main}: name a service, after a build`);
  if (!isInstalled()) throw new Error('node_modules differs from package-lock.json: run `npm ci`');
  if (fs.existsSync(target)) throw new Error(`${target} exists already`);

  const { folders, packages } = await dependenciesOf(service);
  const lockfile = readLockfile();
  const installed = withDependencies(lockfile, [...packages, ...notImportedBy(service)]);
  const files = ['LICENSE', ...[...folders, ...installed].flatMap(filesIn)];
  for (const parent of new Set(files.map(path.dirname))) fs.mkdirSync(path.join(target, parent), { recursive: true });
  for (const file of files) fs.copyFileSync(path.join(root, file), path.join(target, file));

  fs.copyFileSync(path.join(__dirname, 'health-check.js'), path.join(target, 'health-check.js'));
  const manifest = { name: `leadline-${service}`, version: lockfile['']?.version, private: true, main };
  fs.writeFileSync(path.join(target, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

prune(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
