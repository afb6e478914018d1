import { PLUGINS } from '@leadline/cli';
import { aRun } from '@leadline/simulator';
import { GitRepository } from '@leadline/testing';
import { runs, useJenkins } from './jenkins.fixture';

const NEEDED = ['jenkins', 'gitextractor', 'refdiff', 'dora'];
const DEPLOY = { deploymentPattern: 'deploy' };
const BY_VERSION = { ...DEPLOY, commitParameter: 'VERSION' };
const TIP = 'e'.repeat(40);

const { world, company, settings, addJob, scopeOf } = useJenkins(PLUGINS.filter(({ name }) => NEEDED.includes(name)));

const shaOf = (number) => aRun(number).sha;
const from = (number, job = 'build') => ({ upstream: { job, number } });

/** The job `deploy`, whose builds come after those of any other job and check out the tip of main. */
const deployJob = (builds, repositoryUrl?) =>
  addJob(
    'deploy',
    'pipeline',
    builds.map((fields, index) => aRun(2000 + index, { number: index + 1, sha: TIP, ...fields })),
    repositoryUrl,
  );

/** For each deployment in order, its commits. */
async function shipped(scope) {
  const commits = await scope.rows('cicd_deployment_commits');
  return (await scope.rows('production_deployments'))
    .sort((one, other) => one.finished_date.localeCompare(other.finished_date))
    .map(({ id }) => commits.filter((row) => row.cicd_deployment_id === id).map((row) => row.commit_sha));
}

async function shippedBy(job, rules = DEPLOY) {
  const scope = await scopeOf(job, rules);
  expect((await scope.synced()).warnings).toEqual([]);
  return shipped(scope);
}

describe('deploying a, c and then a again is two changes and a rollback', () => {
  let git, shas;
  beforeAll(async () => {
    git = await GitRepository.create();
    shas = [];
    for (const [index, message] of ['a', 'b', 'c', 'not deployed'].entries()) {
      shas.push(await git.commit({ message, date: aRun(index + 1).createdAt }));
      await git.tag(`v1.${index}.0`, shas[index]);
    }
  });
  afterAll(() => git.remove());

  it.each([
    ['an upstream build', DEPLOY, (index) => from(index + 1)],
    ['an upstream build, with no checkout', DEPLOY, (index) => ({ ...from(index + 1), withoutCheckout: true })],
    ['a short SHA', BY_VERSION, (index) => ({ parameters: { VERSION: shas[index].slice(0, 8) } })],
    ['a tag', BY_VERSION, (index) => ({ parameters: { VERSION: `v1.${index}.0` } })],
    ['a version', BY_VERSION, (index) => ({ parameters: { VERSION: ` 1.${index}.0 ` } })],
    ['a run parameter', BY_VERSION, (index) => ({ parameters: { VERSION: { job: 'build', number: index + 1 } } })],
  ])('by %s', async (name, rules, fieldsOf) => {
    const { api } = world.system;
    addJob(
      'build',
      'freestyle',
      shas.map((sha, index) => aRun(index + 1, { sha })),
    );
    deployJob([0, 2, 0].map((index) => ({ sha: shas[3], ...fieldsOf(index) })));
    await api.createProject(name, [
      await api.connect('gitextractor', {}, [{ name: 'app', url: git.path }], { entities: ['CODE'] }),
      await api.connect('jenkins', world.connection, [{ fullName: 'deploy' }], rules),
    ]);
    expect(await api.sync(name)).toMatchObject({ status: 'TASK_COMPLETED' });
    const rows = async (kind) =>
      (await api.get(`/projects/${encodeURIComponent(name)}/dora/${kind}?from=2025-01-01&to=2025-12-31`)).items;
    expect((await rows('changes')).map(({ title }) => title).sort()).toEqual(['b', 'c']);
    const causes = (await rows('deployments')).map((deployment) => deployment.causes);
    expect(causes).toMatchObject([[], [{ signal: 'rollbacks' }], []]);
  });
});

describe('upstream builds', () => {
  it('are followed through a chain, a branch and a matrix configuration', async () => {
    addJob('shop/web', 'multibranch', runs(1, { branch: 'release/1' }));
    addJob('staging', 'freestyle', [aRun(5, { number: 1, sha: TIP, ...from(1, 'shop/web/release%2F1') })]);
    addJob('shop/matrix', 'matrix', runs(2));
    const job = deployJob([
      from(1, 'staging'),
      { upstream: { job: 'shop/matrix', number: 2, configuration: 'OS=linux' } },
    ]);
    expect(await shippedBy(job)).toEqual([[shaOf(1)], [shaOf(2)]]);
    expect(await shippedBy(job, { ...DEPLOY, branchPattern: '^release/' })).toEqual([[shaOf(1)]]);
  });

  it('replace the checkout of the same repository under any address, and no other', async () => {
    addJob('build', 'freestyle', runs(1));
    const job = deployJob([from(1)], 'git@git.invalid:Shop/app');
    expect(await shippedBy(job)).toEqual([[shaOf(1)]]);
    job.repositoryUrl = 'https://git.invalid/shop/scripts.git';
    expect((await shippedBy(job))[0].sort()).toEqual([shaOf(1), TIP].sort());
  });

  it('take 10 requests for 1,000, and no more once a deploymentPattern is set', async () => {
    addJob('build', 'freestyle', runs(1000));
    const scope = await scopeOf(deployJob(runs(1000).map(({ number }) => from(number))));
    const upstreamRequests = async () => (await scope.synced()).requests.filter((line) => line.includes('/job/build/'));
    expect(await upstreamRequests()).toHaveLength(10);
    await scope.changeRules(DEPLOY);
    expect(await upstreamRequests()).toEqual([]);
    expect((await shipped(scope)).flat()).toEqual(runs(1000).map(({ sha }) => sha));
    expect((await scope.synced()).requests).toHaveLength(2);
  });

  it('are found though deletions have shifted their list', async () => {
    addJob('build', 'freestyle', runs(400).toSpliced(200, 150));
    expect(await shippedBy(deployJob([from(120), from(300)]))).toEqual([[shaOf(120)], [TIP]]);
  });

  it('are remembered once Jenkins discards them, and not mistaken for later builds with their numbers', async () => {
    const upstream = addJob('build', 'freestyle', runs(2));
    const job = deployJob([from(1)]);
    const scope = await scopeOf(job, DEPLOY);
    await scope.synced();
    upstream.builds = [aRun(3000, { number: 1 })];
    await scope.synced({ fullSync: true });
    expect([await shipped(scope), await shippedBy(job)]).toEqual([[[shaOf(1)]], [[TIP]]]);
  });

  it('of a job that the user cannot read give a warning that names it', async () => {
    addJob('build', 'freestyle', runs(2));
    company.jenkins[0].isHidden = true;
    const scope = await scopeOf(deployJob([from(1), from(2)]), DEPLOY);
    expect((await scope.synced()).warnings).toEqual([expect.stringMatching(/jobs? build.*Job\/Read/)]);
    company.jenkins[0].isHidden = false;
    await scope.synced({ fullSync: true });
    expect(await shipped(scope)).toEqual([[shaOf(1)], [shaOf(2)]]);
  });
});

describe('a build that runs another again', () => {
  const again = (by, number, fields = {}) => ({ repeats: { by, number }, ...fields });

  it('ships what that one got from upstream', async () => {
    addJob('build', 'freestyle', runs(1));
    const job = deployJob([
      { ...from(1), number: 1200 },
      ...[again('replay', 1200), again('restart', 1201), again('rebuild', 1200, from(1))].map((fields, index) => ({
        ...fields,
        number: 1201 + index,
      })),
    ]);
    expect(await shippedBy(job)).toEqual(Array(4).fill([shaOf(1)]));
  });

  it("ships that one's checkout if it restarts from a stage, and else its own", async () => {
    const first = { sha: shaOf(1), outcome: 'failed' };
    const job = deployJob([first, again('restart', 1), again('replay', 1), again('rebuild', 1)]);
    expect(await shippedBy(job)).toEqual([[shaOf(1)], [TIP], [TIP]]);
  });
});

it('takes the checkout where commitParameter is blank, or names the branch that was checked out', async () => {
  const job = deployJob(['', 'origin/main', 'v2'].map((VERSION) => ({ parameters: { VERSION } })));
  expect(await shippedBy(job, BY_VERSION)).toEqual([[TIP], [TIP], ['v2']]);
});

it("knows a branch's commit without a checkout, and a pull request's head behind its merge", async () => {
  settings.sharedLibrary = 'first';
  const builds = [aRun(1, { withoutCheckout: true }), aRun(2, { branch: 'PR-7', localMergeSha: TIP })];
  const commits = await shippedBy(addJob('web', 'multibranch', builds), DEPLOY);
  expect(commits.map((shas) => shas.filter((sha) => !/^f+$/.test(sha)))).toEqual([[shaOf(1)], [shaOf(2)]]);
});
