const { spawnSync } = require('node:child_process');
const { prepare } = require('./prepare');

const args = process.argv.slice(2);
// A spec that is asked for by name runs, whichever suite it is in.
if (args.every((arg) => arg.startsWith('-'))) process.env.LEADLINE_SUITE ??= 'quick';

prepare();
if (args.length > 0) {
  void require('jest').run(args);
} else {
  const projects = ['slow', 'long'].includes(process.env.LEADLINE_SUITE ?? '') ? 'e2e' : '*';
  // Everything is built already. A `.env` is for Compose, and its secrets are not for the tests.
  const { status } = spawnSync(
    'nx',
    ['run-many', '--target=test', `--projects=${projects}`, '--exclude-task-dependencies', '--output-style=static'],
    { stdio: 'inherit', env: { ...process.env, NX_LOAD_DOT_ENV_FILES: 'false' } },
  );
  process.exitCode = status ?? 1;
}
