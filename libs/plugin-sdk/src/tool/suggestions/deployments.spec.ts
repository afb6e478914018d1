import { environmentOfRecord, withJobDeployments } from '../rules/deployments';
import { proposeCommitParameter, proposeDeployments } from './deployments';

const [MINUTE, DAY] = [60_000, 86_400_000];

/** Twenty days of a pipeline. Its steps run in order, those in a list side by side, and `name%3` on every third day. */
function pipeline(steps, fields = {}) {
  return Array.from({ length: 20 }, (_, day) =>
    steps.flatMap((step, position) =>
      [step].flat().flatMap((given) => {
        const [name, every = 1] = given.split('%');
        const startedAt = day * DAY + position * 10 * MINUTE;
        const run = { scopeId: 'app', name, startedAt, finishedAt: startedAt + MINUTE, commitSha: `sha${day}` };
        return day % every === 0 ? { ...run, repoUrl: 'https://git.invalid/shop/app', branch: 'main', ...fields } : [];
      }),
    ),
  ).flat();
}

const later = (runs) =>
  runs.map((run) => ({ ...run, startedAt: run.startedAt + DAY / 2, finishedAt: run.finishedAt + DAY / 2 }));

const propose = (given) =>
  proposeDeployments({ jobRuns: [], records: [], isNeeded: () => true, hasRule: () => false, ...given });

const selected = ({ options }) => options.filter((option) => option.selected).map(({ label }) => label);

/** The runs that the real conversion counts as production once the proposal is accepted. */
function countedAfter(proposal, runs, values?) {
  const changes = proposal.changesFor(values);
  return runs.filter(({ scopeId, name, workflow, branch, parameters }) => {
    const rules = changes.find(({ scopeIds }) => scopeIds.includes(scopeId))?.rulesFor({}) ?? {};
    const run = { workflow, branch, environment: parameters?.[rules.environmentParameter] };
    const { deployments } = withJobDeployments({ tasks: [{ name, result: 'SUCCESS' }] }, rules, () => '', run);
    return deployments[0]?.environment === 'PRODUCTION';
  });
}

describe('among jobs', () => {
  it.each([
    ['sure', ['release-live'], ['build', 'release-preview', 'release-live%2']],
    ['sure', ['deploy:prd'], ['unit', 'deploy:int', 'deploy:acc', 'deploy:prd', 'smoke:prd']],
    ['sure', ['ShipToCustomers'], ['Compile', 'ShipToStage', 'ShipToCustomers']],
    ['sure', ['Production'], ['Build', 'Staging', 'Approve production', 'Production']],
    ['sure', ['deployprod'], ['deploydev', 'deployprod']],
    ['sure', ['promote-staging-to-prod'], ['deploy-staging', 'promote-staging-to-prod']],
    ['sure', ['deploy-prod'], ['deploy', 'deploy-prod-canary', 'migrate-prod', 'deploy-prod', 'verify-deploy-prod']],
    ['sure', ['deploy-prod'], ['deploy-pre-prod', 'deploy-prod', 'deploy-docs-prod', 'rollback-prod%9', 'backup-prod']],
    ['sure', ['helm-prod-eu', 'helm-prod-us'], ['helm-stg', ['helm-prod-eu', 'helm-prod-us']]],
    ['sure', ['Déploiement production'], ['Déploiement recette', 'Déploiement production']],
    ['sure', ['zap-prod'], ['zap-qa', 'zap-prod', 'reindex-prod']],
    ['sure', ['test-and-deploy-prod'], ['lint', 'test-and-deploy-prod']],
    ['sure', ['deploy (live, v2.x)'], ['deploy (sandbox, v2.x)', 'deploy (live, v2.x)']],
    ['sure', ['deploy-prd'], ['deploy-pre-prd', 'deploy-nonprd', 'deploy-prod-like', 'DeployPreLive', 'deploy-prd']],
    ['sure', ['deploy-live'], ['deploy-non-live', 'deploy-prod-training', 'deploy-live']],
    ['sure', ['deploy-prod-customers'], ['deploy-staging-customers', 'deploy-prod-customers']],
    ['sure', ['deploy-prod-live-chat'], ['deploy-qa-live-chat', 'staging/deploy-live-chat', 'deploy-prod-live-chat']],
    ['sure', ['deploy-prod-internal-api'], ['deploy-dev-internal-api', 'deploy-prod-internal-api']],
    ['sure', ['deploy-prod-and-test'], ['deploy-staging-and-test', 'deploy-prod-and-test']],
    ['likely', ['deploy'], ['test', 'publish-image', 'deploy', 'notify']],
    ['likely', ['rollout-saturn'], ['test', 'rollout-mercury', 'rollout-saturn%3']],
    ['likely', ['deploy-blue'], ['deploy-stage', 'deploy-blue']],
    ['likely', ['wdrozenie-klienci'], ['wdrozenie-uat', 'wdrozenie-klienci']],
    ['likely', ['deploy-frankfurt', 'deploy-ohio'], ['test', ['deploy-frankfurt', 'deploy-ohio']]],
    ['likely', ['release'], ['test', 'deploy_image', 'release%5']],
  ])('is %s of %j, and its rules count just those', (confidence, expected, steps) => {
    const jobRuns = pipeline(steps);

    const [proposal] = propose({ jobRuns });

    expect([proposal.confidence, selected(proposal)]).toEqual([confidence, expected]);
    expect(countedAfter(proposal, jobRuns)).toEqual(jobRuns.filter(({ name }) => expected.includes(name)));
  });

  it('gives the evidence and the effect', () => {
    const [{ title, evidence }] = propose({ jobRuns: pipeline(['deploy-staging', 'release-live%2', 'deploy-qa']) });

    expect(title).toBe('release-live looks like your production deployment');
    expect(evidence).toBe(
      '10 runs, 3.5 a week. Accepting counts these as deployments to production, and leaves out deploy-staging and deploy-qa.',
    );
  });

  it.each([
    [['build', 'test', 'lint', 'sonar', 'docker-push', 'deploy-docs']],
    [['build', 'deploy-staging', 'deploy-qa', 'smoke-test-prod']],
    [['build', 'deploy-staging-and-notify', 'deploy-preproduccion']],
  ])('selects nothing among %j', (steps) => {
    const proposals = propose({ jobRuns: pipeline(steps) });

    expect(proposals.map((proposal) => [proposal.confidence, selected(proposal)])).toEqual([['unsure', []]]);
  });

  it('asks which of two unrelated jobs it is, and follows the answer', () => {
    const jobRuns = [...pipeline(['deploy-ash']), ...later(pipeline(['deploy-oak%2'], { commitSha: 'other' }))];

    const [question] = propose({ jobRuns });

    expect([question.confidence, selected(question)]).toEqual(['unsure', []]);
    expect(countedAfter(question, jobRuns, ['deploy-oak'])).toHaveLength(10);
  });

  it('takes a job of any name that ends the pipeline on the main branch alone', () => {
    const onBranches = later(pipeline(['test'], { branch: 'feature/x', commitSha: 'other' }));
    const guess = (jobRuns) => propose({ jobRuns }).map((proposal) => [proposal.confidence, selected(proposal)]);

    expect(guess([...pipeline(['test', 'hoist']), ...onBranches])).toEqual([['likely', ['hoist']]]);
    expect(guess(pipeline(['test', 'hoist']))).toEqual([['unsure', ['hoist']]]);
  });

  it('orders jobs that check nothing out by their times', () => {
    const jobRuns = pipeline(['ship-kestrel', 'ship-heron%2'], { commitSha: undefined, repoUrl: undefined });

    expect(selected(propose({ jobRuns })[0])).toEqual(['ship-heron']);
  });

  it.each([
    ['workflow', { workflow: 'Deploy staging' }, { workflow: 'Deploy live' }, 'deploy in Deploy live'],
    ['branch', { branch: 'develop' }, { branch: 'main' }, 'deploy on main'],
    ['branch', { branch: 'main' }, { branch: 'production' }, 'deploy on production'],
    ['tag', { branch: 'main' }, { branch: 'v1.4.0' }, 'deploy on v1.4.0'],
    ['tag', { branch: 'staging-1.4.0' }, { branch: 'v1.4.0' }, 'deploy on v1.4.0'],
    ['parameter', { parameters: { TARGET: 'int' } }, { parameters: { TARGET: 'live' } }, 'deploy with TARGET=live'],
    ['parameter', { parameters: { ENV: 'ash' } }, { parameters: { ENV: 'oak' } }, 'deploy with ENV=oak'],
  ])('tells the runs of one job apart by their %s: %j and %j', (_, first, second, label) => {
    const production = later(pipeline(['deploy%2'], second));
    const jobRuns = [...pipeline(['deploy'], first), ...production];

    const [proposal] = propose({ jobRuns });

    expect(selected(proposal)).toEqual([label]);
    expect(countedAfter(proposal, jobRuns)).toEqual(production);
  });

  it("takes a deploying workflow's only job, whatever its name", () => {
    const production = later(pipeline(['build%2'], { workflow: 'Deploy to production' }));
    const jobRuns = [...pipeline(['build', 'test'], { workflow: 'CI' }), ...production];

    expect(countedAfter(propose({ jobRuns })[0], jobRuns)).toEqual(production);
  });

  it('gives each repository its own rules where a name means different things', () => {
    const web = pipeline(['deploy'], { scopeId: 'web', repoUrl: 'https://git.invalid/shop/web' });
    const api = pipeline(['deploy', 'deploy-oak%2']);

    const [proposal] = propose({ jobRuns: [...web, ...api] });

    expect(countedAfter(proposal, [...web, ...api])).toEqual([...web, ...api.filter(({ name }) => name !== 'deploy')]);
  });

  it("does not let one repository's production branch count another's staging", () => {
    const web = pipeline(['deploy-prod'], { scopeId: 'web', repoUrl: 'https://git.invalid/shop/web' });
    const production = later(pipeline(['deploy%2'], { branch: 'production' }));
    const jobRuns = [...web, ...pipeline(['deploy']), ...production];

    expect(countedAfter(propose({ jobRuns })[0], jobRuns)).toEqual([...web, ...production]);
  });

  it('does not take a job that runs on the staging branch alone', () => {
    expect(propose({ jobRuns: pipeline(['deploy'], { branch: 'staging' }) })).toEqual([]);
  });

  it('does not take a chore for a deployment because it has the same parameter', () => {
    const jobRuns = pipeline(['deploy', 'reindex'], { parameters: { ENV: 'prod' } });

    expect(selected(propose({ jobRuns })[0])).toEqual(['deploy with ENV=prod']);
  });

  it('corrects one repository without touching the rules that the user gave another', () => {
    const ofWeb = { scopeId: 'web', repoUrl: 'https://git.invalid/shop/web' };
    const jobRuns = [
      ...pipeline(['deploy-stage', 'deploy-live%2'], { countsAs: 'production' }),
      ...pipeline(['hoist'], { ...ofWeb, countsAs: 'production' }),
      ...pipeline(['deploy-prod'], ofWeb),
    ];

    const [correction] = propose({ jobRuns, hasRule: (scopeId) => scopeId === 'web' });

    expect(selected(correction)).toEqual(['deploy-live', 'hoist']);
    expect(correction.changesFor().flatMap(({ scopeIds }) => scopeIds)).toEqual(['app']);
  });

  it('keeps a job that the user ticks against the correction', () => {
    const names = ['deploy-stage', 'deploy-live'];
    const jobRuns = names.flatMap((name) => pipeline([name], { scopeId: name, countsAs: 'production' }));

    const changes = propose({ jobRuns })[0].changesFor(names);

    expect(changes.map(({ rulesFor }) => rulesFor({}).productionPattern)).toEqual(['^(deploy-live|deploy-stage)$']);
  });

  it('stops counting a scope whose every job the user unticks in a correction', () => {
    const names = ['deploy-stage', 'deploy-live', 'deploy-prod'];
    const jobRuns = names.flatMap((name) => pipeline([name], { scopeId: name, countsAs: 'production' }));

    const changes = propose({ jobRuns })[0].changesFor(['deploy-live']);

    expect(changes.map(({ scopeIds, rulesFor }) => [scopeIds.sort(), rulesFor({}).productionPattern])).toEqual([
      [['deploy-live'], '^deploy-live$'],
      [['deploy-prod', 'deploy-stage'], '^deploy-live$'],
    ]);
  });

  it('keeps each pattern within its limit, however many jobs there are', () => {
    const names = Array.from({ length: 90 }, (_, index) => `services/number-${index}/deploy-production`);
    const jobRuns = names.flatMap((name) => pipeline([`${name}%20`], { scopeId: name }));

    const [proposal] = propose({ jobRuns });

    expect(countedAfter(proposal, jobRuns)).toHaveLength(90);
    const lengths = proposal.changesFor().map(({ rulesFor }) => rulesFor({}).deploymentPattern.length);
    expect(Math.max(...lengths)).toBeLessThanOrEqual(1000);
  });

  it('corrects a rule that counts another environment, unless the user has said what production is', () => {
    const jobRuns = pipeline(['deploy-stage', 'deploy-live%2'], { countsAs: 'production' });

    const [proposal] = propose({ jobRuns });

    expect(proposal.title).toBe('deploy-stage counts as production, but looks like another environment');
    expect(proposal.changesFor()[0].rulesFor({ deploymentPattern: 'deploy' })).toEqual({
      productionPattern: '^deploy-live$',
    });
    expect(propose({ jobRuns, hasRule: () => true })).toEqual([]);
  });

  it('only asks about a production job beside the deployments that a project has', () => {
    const proposals = propose({ jobRuns: pipeline(['deploy', 'deploy-prod']), isNeeded: () => false });

    expect(proposals).toMatchObject([{ confidence: 'unsure', title: 'Should deploy-prod count as production too?' }]);
    expect(propose({ jobRuns: pipeline(['deploy']), isNeeded: () => false })).toEqual([]);
  });

  it('lifts a restriction that would leave the new rule without effect', () => {
    const [{ rulesFor }] = propose({ jobRuns: pipeline(['deploy-prod']) })[0].changesFor();

    expect(rulesFor({ branchPattern: '^master$' })).toMatchObject({ branchPattern: null });
    expect(rulesFor({ branchPattern: '^main$' })).not.toHaveProperty('branchPattern');
  });
});

describe('among environments', () => {
  it.each([
    [
      ['eu-live', 'us-live'],
      ['sandbox', ['eu-live', 'us-live']],
    ],
    [['saturn'], ['mercury', 'saturn%2']],
    [['eu-west-1'], ['preview', 'eu-west-1']],
    [['prd'], ['pre-live', 'prd', 'prd-db-backup']],
    [['live'], ['review/fix-prod-login', 'pr-12-go-live', 'live']],
  ])('finds %j', (expected, steps) => {
    const records = pipeline(steps);

    const proposals = propose({ records });

    const rules = proposals[0].changesFor()[0].rulesFor({});
    const counts = ({ name }) => environmentOfRecord({ name, tier: null, run: {} }, rules) === 'PRODUCTION';
    expect(records.filter(counts)).toEqual(records.filter(({ name }) => expected.includes(name)));
  });

  it('proposes no job where the records say enough', () => {
    const jobRuns = pipeline(['deploy-prod']);

    expect(propose({ jobRuns, records: pipeline(['production'], { countsAs: 'production' }) })).toEqual([]);
    expect(propose({ jobRuns, records: pipeline(['live']) }).map(({ title }) => title)).toEqual([
      'live looks like your production environment',
    ]);
  });
});

it('proposes the parameter whose values are versions of the project, unless the checkout says the same', () => {
  const runs = pipeline(['deploy%10'], { parameters: { NOTE: 'hello', BUILD: '1.4.0' } });
  const rulesWith = (sha) =>
    proposeCommitParameter(runs.slice(0, 1), new Map([['1.4.0', sha]])).map((one) => one.changesFor()[0].rulesFor({}));

  expect(rulesWith('released')).toEqual([{ commitParameter: 'BUILD' }]);
  expect(rulesWith('sha0')).toEqual([]);
});
