const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { isInstalled } = require('./lockfile');

const root = path.resolve(__dirname, '../../..');
const STAMP = path.join(root, 'dist/.leadline-stamp');

/** As a script of npm this inherits its options, such as those of `install --global` or `pack --dry-run`. */
const IN_THIS_FOLDER = ['--global=false', '--dry-run=false'];

/**
 * Shows npm's output only if it fails, and on stderr, which keeps stdout for the command's own output.
 * @param {string} announcement
 * @param {string[]} args
 */
function runNpm(announcement, args) {
  console.error(announcement);
  const { status, error, output } = spawnSync('npm', [...args, ...IN_THIS_FOLDER], { cwd: root, maxBuffer: Infinity });
  if (status === 0) return;
  console.error(error?.message ?? output.join(''));
  process.exit(status ?? 1);
}

/** Changes whenever a file that the build may read is written, added or removed. */
function sourceStamp() {
  const sources = ['apps', 'libs'].flatMap((group) =>
    fs.readdirSync(path.join(root, group), { recursive: true }).map((file) => `${group}/${file}`),
  );
  const hash = createHash('sha256');
  for (const file of ['package-lock.json', 'nx.json', 'tsconfig.base.json', ...sources.sort()]) {
    const stats = fs.lstatSync(path.join(root, file));
    if (stats.isFile() && !/\.(spec\.ts|fixture\.ts|tsbuildinfo)$/.test(file)) hash.update(`${file} ${stats.ctimeMs}`);
  }
  return hash.digest('hex');
}

/** Nx leaves the output of a project that is gone, and the CLI would host it. */
function removeOrphanedBuilds() {
  const apps = path.join(root, 'dist/apps');
  for (const app of fs.existsSync(apps) ? fs.readdirSync(apps) : []) {
    if (!fs.existsSync(path.join(root, 'apps', app, 'project.json')))
      fs.rmSync(path.join(apps, app), { recursive: true });
  }
}

/**
 * Installs and builds whatever is missing or out of date. Nx decides what to build, but is not started when no source has
 * changed: it takes seconds even then, and rewrites `dist` from its cache under any Leadline that is running.
 */
function prepare() {
  // Without scripts, which include this one.
  if (!isInstalled()) runNpm('Installing dependencies...', ['ci', '--include=dev', '--ignore-scripts']);
  const stamp = sourceStamp();
  if (fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === stamp) return;
  removeOrphanedBuilds();
  runNpm('Building...', ['run', '--silent', 'build']);
  fs.writeFileSync(STAMP, stamp);
}

/**
 * To prepare a git URL, npm runs a second npm, which it marks with this variable. That one inherits `--global`, and links
 * the folder that the first is filling to a temporary clone. What is left is a dead link, reported as a success.
 */
function refuseGlobalInstallFromGit() {
  if (process.env.npm_config_global !== 'true' || !process.env._PACOTE_NO_PREPARE_) return;
  console.error(
    'npm cannot install this git URL globally. Run `npm pack URL`, then `npm install --global ./FILE.tgz`.',
  );
  process.exit(1);
}

if (require.main === module) {
  refuseGlobalInstallFromGit();
  prepare();
}

module.exports = { prepare, root };
