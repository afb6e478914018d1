import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Settings } from '@leadline/contracts';
import { temporaryFolder } from '@leadline/testing';
import { builtInPlugins, externalPlugins } from './plugins';

const plugin = (name) => `{ name: '${name}', api: {}, start() {} }`;
const FILES = {
  'node_modules/pager/index.js': `exports.pager = exports.default = ${plugin('pager')}; exports.version = 1;`,
  'calls.js': `module.exports = ${plugin('calls')};`,
  'empty.js': 'module.exports = null;',
  'broken.js': 'throw new Error("No licence key");',
  'incomplete.js': 'require("./absent");',
  'twin.js': `exports.twin = ${plugin('runner')};`,
};

let folder;

const namesIn = (LEADLINE_PLUGINS) =>
  externalPlugins(new Settings({ LEADLINE_PLUGINS }).get('LEADLINE_PLUGINS'), [{ name: 'runner' }]).map(
    ({ name }) => name,
  );

beforeAll(async () => {
  folder = await temporaryFolder();
  mkdirSync(path.join(folder.path, 'node_modules/pager'), { recursive: true });
  for (const [file, code] of Object.entries(FILES)) writeFileSync(path.join(folder.path, file), code);
  jest.spyOn(process, 'cwd').mockReturnValue(folder.path);
});

afterAll(() => folder.remove());

it('finds the plugins among the apps, and no other service', () => {
  const names = builtInPlugins().map(({ name }) => name);

  expect(names).toEqual(expect.arrayContaining(['dora', 'gitlab', 'webhook']));
  expect(names).not.toContain('runner');
});

it('loads packages and paths from the working directory, each plugin once', () => {
  expect(namesIn(`pager, ${folder.path}/calls.js,`)).toEqual(['pager', 'calls']);
  expect(namesIn('./calls')).toEqual(['calls']);
  expect(namesIn('')).toEqual([]);
});

it.each([
  ['no-such-plugin', /"no-such-plugin" was not found/],
  ['./empty.js', /"\.\/empty.js" exports no plugin/],
  ['./broken.js', /"\.\/broken.js" failed to load: No licence key/],
  ['./incomplete.js', /failed to load: Cannot find module '\.\/absent'/],
  ['./twin.js', /"\.\/twin.js" has a plugin named "runner", and another/],
  ['pager,pager', /"pager" has a plugin named "pager", and another/],
])('refuses %s', (entries, message) => {
  expect(() => namesIn(entries)).toThrow(message);
});
