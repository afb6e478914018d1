import { run } from './containers/compose.fixture';
import { ROOT } from './support/processes.fixture';

// Nx would take the variables that it gives to this test's task as meant for itself.
const env = { PATH: process.env.PATH, HOME: process.env.HOME };
const nx = async (...args) =>
  JSON.parse((await run('node_modules/.bin/nx', [...args, '--json'], { cwd: ROOT, env })).stdout);

const projects = async (...filters) => (await nx('show', 'projects', ...filters)).sort();
const retestedAfter = (file) => projects('--affected', `--files=${file}`, '--with-target=test');
const inputsOf = async (task) => (await nx('show', 'target', 'inputs', task)).files;

it('tests the UI in a browser again when its source changes', async () => {
  expect(await retestedAfter('apps/web/src/main.tsx')).toContain('e2e');
  expect(await inputsOf('e2e:test')).toContain('apps/web/src/main.tsx');
});

it('retests only a changed plugin and what hosts it', async () => {
  expect(await retestedAfter('apps/jira/src/index.ts')).toEqual(['bench', 'cli', 'e2e', 'jira']);
});

it("builds a project from its own source, and tests it against its libraries' too", async () => {
  const [own, spec, library, stranger] = [
    /^apps\/jira\/src\/index/,
    /\.spec\.ts$/,
    /^libs\/plugin-sdk\//,
    /^apps\/gitlab\//,
  ];
  const kindsOf = (files) => [own, spec, library, stranger].filter((kind) => files.some((file) => kind.test(file)));

  expect(kindsOf(await inputsOf('jira:build'))).toEqual([own]);
  expect(kindsOf(await inputsOf('jira:test'))).toEqual([own, spec, library]);
});

it('retests every project when the set-up of the tests changes', async () => {
  expect(await retestedAfter('libs/testing/src/global-setup.ts')).toEqual(await projects());
});

it.each([
  ['build', ['e2e', 'tooling']],
  ['lint', []],
  ['typecheck', []],
  ['test', []],
])('leaves no project out of %s', async (target, exempt) => {
  expect([...(await projects(`--with-target=${target}`)), ...exempt].sort()).toEqual(await projects());
});
