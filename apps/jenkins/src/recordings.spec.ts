import { lakeId } from '@leadline/lake';
import { expectedRows, inFormOf, recorded } from '@leadline/testing';
import { convertBuild } from './builds/convert';
import { keyOf, listedBuild, stage } from './builds/schema';
import { item } from './job';

const MULTIBRANCH = 'github_org/devlake-jenkins';

function converted(data, job, { fullName = job, rules = {}, stages = null } = {}) {
  const build = { ...listedBuild.parse(data), job, stages };
  const idOf = (model, ...key) => lakeId('jenkins', model, 1, ...key);
  const scope = {
    connectionId: 1,
    scopeId: fullName,
    domainId: idOf('JenkinsJob', fullName),
    fields: { fullName },
    rules,
  };
  return convertBuild(build, { id: idOf('JenkinsBuild', keyOf(build)), idOf, scope, endpoint: 'https://ci.invalid' });
}

function branchBuilds(rules = {}) {
  const allStages = recorded('jenkins/stages_multibranch');
  return recorded('jenkins/builds_multibranch').map(({ data, parent }) => {
    const own = allStages.filter((record) => record.parent.FullName === `${parent.FullName}#${data.number}`);
    const stages = own.map((record) => stage.parse(record.data));
    return converted(data, parent.FullName, { fullName: MULTIBRANCH, rules, stages });
  });
}

it('reads the branches of a multibranch job as Pipelines', () => {
  expect(recorded('jenkins/jobs_multibranch').map(({ data }) => item.parse(data))).toEqual(
    ['feature-1', 'feature-2', 'main', 'PR-2'].map((name) => ({
      fullName: `${MULTIBRANCH}/${name}`,
      kind: 'pipeline',
    })),
  );
});

it('makes the expected rows of their builds', () => {
  const expected = expectedRows('jenkins/builds_multibranch');
  const rows = inFormOf(expected, branchBuilds());
  expect(rows).toHaveLength(expected.length);
  expect(rows).toEqual(expect.arrayContaining(expected));
});

it('reads every stage', () => {
  const stages = recorded('jenkins/stages_multibranch').map(({ data }) => stage.parse(data));
  expect(stages.filter(({ startedAt, durationMs }) => startedAt && durationMs)).toHaveLength(65);
});

it('finds the deploy stages that ran, and not those that an abort skipped', () => {
  const deployments = branchBuilds({ deploymentPattern: '^deploy$' }).flatMap((build) => build.deployments);
  expect(deployments.map(({ deploymentKey, result }) => [deploymentKey.slice(MULTIBRANCH.length + 1), result])).toEqual(
    'main#4 main#3 main#2 PR-2#2 feature-1#3 feature-1#1 feature-2#3 feature-2#2 feature-2#1'
      .split(' ')
      .map((key) => [key, 'SUCCESS']),
  );
  expect(deployments[2].commits).toMatchObject([{ commitSha: expect.stringMatching(/^f521ff9c/), refName: 'main' }]);
});

it('reads freestyle and Pipeline builds, odd ones too', () => {
  const builds = recorded('jenkins/builds').map(({ data, parent }) => converted(data, parent.Name));
  expect(builds.map(({ status, result, commits }) => [status, result, commits.length])).toEqual([
    ...Array(3).fill(['DONE', 'SUCCESS', 1]),
    ...Array(2).fill(['DONE', 'SUCCESS', 0]),
    ['IN_PROGRESS', null, 0],
    ['DONE', 'SUCCESS', 0],
    ...Array(2).fill(['IN_PROGRESS', null, 0]),
    ['OTHER', null, 0],
    ['DONE', 'SUCCESS', 0],
  ]);
  expect(builds[0]).toMatchObject({
    startedDate: new Date('2022-04-15T12:00:49.161Z'),
    finishedDate: new Date('2022-04-15T12:00:50.748Z'),
    commits: [{ commitSha: expect.stringMatching(/^0f886c74/), refName: 'main' }],
  });
});
