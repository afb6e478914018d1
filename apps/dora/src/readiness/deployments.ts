import { CONTROLS, counted, distinct, DEFAULT_RELEASE_PATTERN, matcher, type Finding } from '@leadline/contracts';
import { scopeIds, type EnvironmentCount, type NameCount, type ProductionDeployment } from '@leadline/lake';
import { NO_SCOPE } from '@leadline/plugin-sdk';
import { idsOf, type CheckContext, type Findings, type SourceOfScopes } from './context';
import {
  nothingReceived,
  offering,
  quoted,
  ruleControls,
  ruleWith,
  webhookControls,
  unknownRules,
  shortList,
  SYNC,
  combined,
  total,
  valuesOf,
  withCounts,
} from './phrases';

export async function checkDeployments(context: CheckContext): Promise<Findings> {
  const count = countRollouts(await context.lake.activity.deployments(context.scopes));
  const ids = scopeIds(context.scopes, 'cicd_scopes');
  const leftOut = await context.lake.evidence.jobsOutsideProduction(ids);
  return {
    deployments: count > 0 ? deploymentsCount(count) : await whyNoneCounts(context),
    productionJobs: leftOut.length > 0 ? jobsLeftOut(leftOut, await context.sourcesOf(ids)) : undefined,
  };
}

function countRollouts(arrivals: ProductionDeployment[]): number {
  return new Set(arrivals.map(({ rolloutId }) => rolloutId)).size;
}

/** Finds the first condition that no deployment meets: collected, to production, successful, within the filter. */
async function whyNoneCounts(context: CheckContext): Promise<Finding> {
  const { lake, scopes, sourcesOf } = context;
  const ids = scopeIds(scopes, 'cicd_scopes');
  if (ids.length === 0) return NO_SCOPE.cicd_scopes;
  const environments = await lake.evidence.environments(ids);
  if (environments.length === 0) return whyNoneExists(context, ids);
  const production = environments.filter((environment) => environment.production);
  if (production.length === 0) return noneToProduction(environments, await sourcesOf(ids));
  const unfiltered = await lake.activity.deployments(scopes.map(({ filter, ...scope }) => scope));
  if (unfiltered.length === 0) return noneSucceeded(production, await sourcesOf(ids));
  const filters = distinct(scopes.flatMap(({ filter }) => filter?.deployments ?? []));
  return deploymentsFilteredOut(countRollouts(unfiltered), filters, production);
}

async function whyNoneExists({ lake, sourcesOf }: CheckContext, ids: string[]): Promise<Finding> {
  const sources = await sourcesOf(ids);
  const receiving = sources.filter(({ receives }) => receives);
  const tagging = offering(sources, 'releasePattern');
  const building = sources.filter((source) => !source.receives && !tagging.includes(source));
  const causes: Finding[] = [];
  if (building.length > 0) causes.push(noJobDeploys(await lake.evidence.jobNames(idsOf(building)), building));
  if (tagging.length > 0) causes.push(noReleaseTags(await lake.evidence.tagNames(idsOf(tagging)), tagging));
  if (receiving.length > 0) causes.push(nothingReceived(receiving, 'deployment'));
  return combined(causes);
}

/** The rule that says which deployments of each origin go to production. */
const PRODUCTION_RULES = [
  { origin: 'JOB', rule: 'productionPattern', noun: 'jobs' },
  { origin: 'RECORD', rule: 'envNamePattern', noun: 'environments' },
];
/** Once set, these can keep a deployment out of production although its job or environment matches. */
const RESTRICTING_RULES = ['pipelinePattern', 'branchPattern'];

function deploymentsCount(count: number): Finding {
  return { found: `${counted(count, 'successful deployment')} to production.` };
}

function jobsLeftOut(jobs: NameCount[], sources: SourceOfScopes[]): Finding {
  return {
    found: `With no productionPattern, these jobs are left out because their name or environment is not production: ${withCounts(jobs)}. If any does deploy to production, set \`productionPattern\` to match it.`,
    controls: ruleControls(sources, 'productionPattern'),
    optional: true,
  };
}

function deploymentsFilteredOut(count: number, filters: string[], production: NameCount[]): Finding {
  return {
    found: `The deployments filter ${shortList(filters.map(quoted))} leaves none of ${counted(count, 'successful deployment')} to production; they go to ${withCounts(production)}.`,
    fix: "Change the scope's `filter.deployments` in the project to match one of those names, or remove it.",
    controls: [CONTROLS.scopes],
  };
}

function noneSucceeded(production: NameCount[], sources: SourceOfScopes[]): Finding {
  return {
    found: `${counted(total(production), 'deployment')} to production collected, none succeeded: ${withCounts(production)}.`,
    fix: 'A deployment counts once all its deploying steps have succeeded, and the checks of a pull request never do. Check that these are the ones that deploy, or sync after the next one.',
    controls: [...ruleControls(sources, 'deploymentPattern'), CONTROLS.sync],
  };
}

function noneToProduction(environments: EnvironmentCount[], sources: SourceOfScopes[]): Finding {
  const restrictions = RESTRICTING_RULES.flatMap((rule) => {
    const patterns = valuesOf(sources, rule);
    const fix = `Preview ${quoted(rule)}, which lists the names that it is tested on, and match those that deploy to production.`;
    return patterns.length > 0 ? { found: `only what matches ${ruleWith(rule, patterns)} can count`, fix } : [];
  });
  const opening = restrictions.length > 0 ? 'If that is right, set' : 'Set';
  const nameRules = PRODUCTION_RULES.flatMap(({ origin, rule, noun }) => {
    const names = environments.filter((environment) => environment.origin === origin);
    const patterns = valuesOf(sources, rule);
    const verdict = patterns.length > 0 ? `, and the rule is ${ruleWith(rule, patterns)}` : '';
    const isOffered = sources.some(({ rules, error }) => rule in rules || error);
    const alreadyMatches =
      restrictions.length > 0 && names.some(({ name }) => patterns.some((one) => matcher(one)?.(name)));
    const fix = isOffered && !alreadyMatches ? `${opening} ${quoted(rule)} to match the production ${noun}.` : [];
    return names.length > 0 ? { found: `the ${noun} are ${withCounts(names)}${verdict}`, fix } : [];
  });
  const causes = [...restrictions, ...nameRules];
  const releases = environments.filter(({ origin }) => origin === 'TAG');
  if (releases.length > 0) {
    const found = `the releases are ${shortList(releases.map(({ name }) => name))}, and a prerelease does not count`;
    const fix =
      valuesOf(sources, 'branchPattern').length > 0
        ? 'For a release, `branchPattern` is tested on its tag.'
        : 'Publish a release that is not a prerelease, then sync.';
    causes.push({ found, fix });
  }
  const toSend = sources.some(({ receives }) => receives) ? 'Send a deployment with `environment` PRODUCTION.' : [];
  const fix = [...causes.map((cause) => cause.fix), toSend].flat().join(' ');
  const namedRules = [...RESTRICTING_RULES, ...PRODUCTION_RULES.map(({ rule }) => rule)].filter((rule) =>
    fix.includes(rule),
  );
  const controls = [
    ...namedRules.flatMap((rule) => ruleControls(sources, rule)),
    ...webhookControls(idsOf(sources.filter(({ receives }) => receives))),
  ];
  return {
    found: `${counted(total(environments), 'deployment')} collected, none to production; ${causes.map(({ found }) => found).join('; ')}.${unknownRules(sources)}`,
    fix: fix || 'Add a scope that deploys to production.',
    controls: controls.length > 0 ? controls : [fix ? CONTROLS.sync : CONTROLS.scopes],
  };
}

/** For scopes that are synced, and whose jobs could be deployments. */
function noJobDeploys(jobs: NameCount[], sources: SourceOfScopes[]): Finding {
  if (jobs.length === 0) {
    const offersReleases = offering(sources, 'releasesAsDeployments').length > 0;
    const orReleases = offersReleases ? ' If you ship by publishing releases, set `releasesAsDeployments`.' : '';
    return {
      found: `No builds or deployments have been collected.${unknownRules(sources)}`,
      fix: `${SYNC} If that brings none, check the project's \`timeAfter\`, and that these are the scopes that deploy.${orReleases}`,
      controls: [CONTROLS.sync, CONTROLS.schedule, CONTROLS.scopes, ...ruleControls(sources, 'releasesAsDeployments')],
    };
  }
  const patterns = valuesOf(sources, 'deploymentPattern');
  const rule = ruleWith('deploymentPattern', patterns);
  const finding = (verdict: string, fix: string): Finding => ({
    found: `${counted(total(jobs), 'build')} collected, ${verdict}; the commonest names are ${withCounts(jobs)}.${unknownRules(sources)}`,
    fix,
    controls: ruleControls(sources, 'deploymentPattern'),
  });
  const setPattern = 'Set `deploymentPattern` to match the jobs that deploy to production.';
  if (patterns.length === 0) {
    const isKnown = sources.every(({ error }) => !error);
    return finding(isKnown ? 'and no deploymentPattern is set' : 'none is a deployment', setPattern);
  }
  const matching = jobs.filter(({ name }) => patterns.some((pattern) => matcher(pattern)?.(name)));
  if (matching.length === 0) return finding(`none matches ${rule}`, setPattern);
  return finding(
    `none is a deployment although ${rule} matches ${withCounts(matching)}`,
    'If the rule has just changed, wait for its run or sync the project. Otherwise preview it: a job counts once it has ended, under the rule of its own scope.',
  );
}

export function noReleaseTags(tags: NameCount[], sources: SourceOfScopes[]): Finding {
  if (tags.length === 0)
    return {
      found: 'No tags have been collected.',
      fix: 'Tag your releases, and sync the project.',
      controls: [CONTROLS.sync],
    };
  const values = valuesOf(sources, 'releasePattern');
  const patterns = values.filter((value) => value !== DEFAULT_RELEASE_PATTERN);
  const isAutomatic = values.includes(DEFAULT_RELEASE_PATTERN);
  const verdicts = [
    patterns.length > 0 ? `is a release under ${ruleWith('releasePattern', patterns)}` : [],
    isAutomatic ? 'is the version of a release, which is what counts where no releasePattern is set' : [],
  ];
  return {
    found: `${counted(total(tags), 'tag')} collected, none ${verdicts.flat().join(' or ') || 'is a release'}; they include ${shortList(tags.map(({ name }) => name))}.`,
    fix: `${isAutomatic ? 'Tag releases with a version such as v1.2.0, or set' : 'Set'} \`releasePattern\` to match the tags of releases.`,
    controls: ruleControls(sources, 'releasePattern'),
  };
}
