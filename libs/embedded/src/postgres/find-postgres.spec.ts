import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { programsOnPath } from '../process/programs';
import { query, scratchFolder } from '../scratch.fixture';
import { findPostgres, MAJOR } from './find-postgres';
import { packagedPrograms } from './npm-package';
import { startPostgres } from './start-postgres';

// As on a machine that has none of Debian's.
jest.mock('../process/programs', () => {
  const actual = jest.requireActual('../process/programs');
  return {
    ...actual,
    programsOnPath: jest.fn(actual.programsOnPath),
    isProgram: (path) => !path.startsWith('/usr/lib/postgresql/') && actual.isProgram(path),
  };
});

const scratch = scratchFolder();

function installed(name, script, programs = ['postgres', 'initdb']) {
  const bin = join(scratch, name);
  mkdirSync(bin);
  for (const program of programs) writeFileSync(join(bin, program), script, { mode: 0o755 });
  return bin;
}
const saying = (version) => `#!/bin/sh\necho 'postgres (PostgreSQL) ${version}'`;
const setPath = (...folders) => jest.replaceProperty(process, 'env', { ...process.env, PATH: folders.join(delimiter) });

afterEach(() => jest.restoreAllMocks());

it('takes the first whole and working installation of its major version, also through a link', async () => {
  const wanted = installed('wanted', saying('18.2'));
  const links = installed('links', '', []);
  symlinkSync(join(wanted, 'postgres'), join(links, 'postgres'));
  setPath(
    installed('older', saying('15.18')),
    installed('beta', saying('18beta1')),
    installed('partial', saying('18.2'), ['postgres']),
    installed('broken', '#!/no/such/shell'),
    links,
    installed('later', saying('18.3')),
  );
  expect(await findPostgres(scratch, undefined)).toBe(realpathSync(wanted));
});

it('falls back on the npm package, which opens the same data', async () => {
  const options = { folder: join(scratch, 'postgres'), durable: false };
  const first = await startPostgres(options);
  await query(first.url, "create table kept as select 'é' as letter");
  await first.stop();

  jest.mocked(programsOnPath).mockReturnValue([]);
  expect(await findPostgres(scratch, undefined)).toBe(await packagedPrograms(scratch, undefined));
  const second = await startPostgres(options);
  const rows = await query(second.url, "select upper(letter), current_setting('server_version') as version from kept");
  await second.stop();
  expect(rows).toEqual([{ upper: 'É', version: expect.stringMatching(`^${MAJOR}\\.`) }]);
});
