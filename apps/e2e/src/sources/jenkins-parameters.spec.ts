import { aRun } from '@leadline/simulator';
import { stageRequests, staged, useJenkins } from './jenkins.fixture';

const DEPLOY = { deploymentPattern: 'deploy' };
const BY_ENV = { ...DEPLOY, environmentParameter: 'ENV' };

const { world, addJob, scopeOf } = useJenkins();

const toEach = (environments) =>
  environments.map((ENV, index) =>
    staged(index + 1, { deploy: 'success' }, { parameters: { ENV, NOTE: 'a-note' }, passwords: { KEY: 'a-key' } }),
  );

async function storedText({ connectionId }) {
  const query = `select item::text from jenkins.records join jenkins.collections on id = collection_id
                 where connection_id = $1`;
  return JSON.stringify(await world.system.sql(query, [connectionId]));
}

describe.each([
  ['a job', 'deploy', 'freestyle'],
  ['a stage', 'app', 'pipeline'],
])('%s that deploys everywhere', (_, fullName, kind) => {
  it.each([{}, { productionPattern: '^prod$' }])('goes by environmentParameter, with %j', async (rules) => {
    const job = addJob(fullName, kind, toEach(['dev', 'staging', 'prod', 'test']));
    const scope = await scopeOf(job, { ...BY_ENV, ...rules });
    await scope.synced();
    expect(await scope.rows('production_deployments')).toMatchObject([
      { deployment_key: `${fullName}#3`, original_environment: 'prod' },
    ]);
  });
});

it("takes a matrix job's axis as the environment, with the results of its own configurations", async () => {
  const matrix = (number, outcomes, fields = {}) => ({
    ...aRun(number, fields),
    configurations: staged(number, outcomes).jobs,
  });
  const builds = [
    matrix(
      1,
      { 'ENV=prod,ZONE=eu': 'success', 'ENV=prod,ZONE=us': 'success', 'ENV=qa,ZONE=eu': 'failed' },
      { outcome: 'failed' },
    ),
    matrix(2, { 'ENV=prod,ZONE=eu': 'failed', 'ENV=prod,ZONE=us': 'success' }, { outcome: 'failed' }),
    matrix(3, { 'ENV=qa,ZONE=eu': 'success' }),
  ];
  builds[2].configurations.push({ ...builds[0].configurations[0], number: 1 });
  const scope = await scopeOf(addJob('deploy', 'matrix', builds), BY_ENV);
  expect((await scope.synced()).warnings).toEqual([]);
  expect(await scope.arrivals()).toMatchObject([{ deploymentKey: 'deploy#1' }]);
  expect((await scope.preview(BY_ENV)).parameters.items.map(({ name }) => name)).toEqual(['ENV', 'ZONE']);
});

it('does not take a stage for staging as production, wherever its build was bound', async () => {
  const build = staged(1, { 'deploy-staging': 'success', deploy: 'skipped' }, { parameters: { ENV: 'prod' } });
  const scope = await scopeOf(addJob('app', 'pipeline', [build]), { ...BY_ENV, productionPattern: 'prod' });
  await scope.synced();
  expect(await scope.deployed()).toEqual([]);
});

it('reads a checkbox as true or false, and goes by names where a build lacks the parameter', async () => {
  const builds = [aRun(1), ...[true, false].map((LIVE, index) => aRun(index + 2, { parameters: { LIVE } }))];
  const rules = { ...DEPLOY, environmentParameter: 'LIVE', productionPattern: 'true|prod' };
  const scope = await scopeOf(addJob('deploy-prod', 'freestyle', builds), rules);
  await scope.synced();
  expect(await scope.deployed()).toEqual(['deploy-prod#1', 'deploy-prod#2']);
});

it("asks for no value without a rule, and stores no other parameter's, nor any password", async () => {
  const scope = await scopeOf(addJob('deploy', 'freestyle', toEach(['prod-eu'])), DEPLOY);
  expect((await scope.synced()).requests.join()).not.toContain('value');
  await scope.changeRules(BY_ENV);
  await scope.synced();
  expect(await storedText(scope)).toContain('prod-eu');
  expect(await storedText(scope)).not.toMatch(/a-note|a-key/);
  await scope.changeRules({ environmentParameter: '', commitParameter: 'KEY' });
  await scope.synced();
  expect(await storedText(scope)).not.toMatch(/prod-eu|a-note|a-key/);
});

it('reads builds again for a new parameter rule, but not their stages, and a preview says so', async () => {
  const scope = await scopeOf(addJob('app', 'pipeline', toEach([...Array(29).fill('dev'), 'prod'])), DEPLOY);
  await scope.synced();
  const before = await scope.preview(BY_ENV);
  expect(before.caveats).toEqual([expect.stringContaining('ENV')]);
  expect(before.parameters.items).toEqual([
    { name: 'ENV', count: 30, matches: true },
    { name: 'NOTE', count: 30, matches: false },
  ]);

  await scope.changeRules(BY_ENV);
  expect(stageRequests(await scope.synced())).toEqual([]);
  expect(await scope.deployed()).toEqual(['app#30']);
  expect(await scope.preview(BY_ENV)).toMatchObject({
    caveats: [],
    environments: {
      items: [
        { name: 'dev', count: 29, production: false },
        { name: 'prod', count: 1, production: true },
      ],
    },
  });
  expect((await scope.synced()).requests).toHaveLength(2);
});

it('warns at each sync of a rule that names a parameter which no build has', async () => {
  const scope = await scopeOf(addJob('deploy', 'freestyle', toEach(['dev'])), {
    ...DEPLOY,
    environmentParameter: 'env',
  });
  expect((await scope.synced()).warnings).toEqual([expect.stringContaining('parameter env')]);
  expect((await scope.synced()).warnings).toEqual([expect.stringContaining('parameter env')]);
  const { caveats } = await scope.preview({ ...DEPLOY, environmentParameter: 'env' });
  expect(caveats).toEqual(['No collected build has a parameter env.']);
});
