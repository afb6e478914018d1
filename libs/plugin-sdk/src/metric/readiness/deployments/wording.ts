import { counted, DEFAULT_RELEASE_PATTERN, matcher, type Finding } from '@leadline/contracts';
import type { EnvironmentCount, NameCount } from '@leadline/lake';
import { offering, quoted, ruleWith, silences, some, SYNC, total, valuesOf, withCounts } from '../phrases';
import type { SourceOfScopes } from '../sources';

/** The rule that says which deployments of each origin go to production. */
const PRODUCTION_RULES = [
  { origin: 'JOB', rule: 'productionPattern', noun: 'jobs' },
  { origin: 'RECORD', rule: 'envNamePattern', noun: 'environments' },
];
/** Once set, these can keep a deployment out of production although its job or environment matches. */
const RESTRICTING_RULES = ['pipelinePattern', 'branchPattern'];

export function deploymentsCount(count: number): Finding {
  return { found: `${counted(count, 'successful deployment')} to production.` };
}

export function jobsLeftOut(jobs: NameCount[]): Finding {
  return {
    found: `With no productionPattern, these jobs are left out because their name or environment is not production: ${withCounts(jobs)}. If any does deploy to production, set \`productionPattern\` to match it.`,
    optional: true,
  };
}

export function deploymentsFilteredOut(count: number, filters: string[], production: NameCount[]): Finding {
  return {
    found: `The deployments filter ${some(filters.map(quoted))} leaves none of ${counted(count, 'successful deployment')} to production; they go to ${withCounts(production)}.`,
    fix: "Change the scope's `filter.deployments` in the project to match one of those names, or remove it.",
  };
}

export function noneSucceeded(production: NameCount[]): Finding {
  return {
    found: `${counted(total(production), 'deployment')} to production collected, none succeeded: ${withCounts(production)}.`,
    fix: 'A deployment counts once all its deploying steps have succeeded, and the checks of a pull request never do. Check that these are the ones that deploy, or sync after the next one.',
  };
}

export function noneToProduction(environments: EnvironmentCount[], sources: SourceOfScopes[]): Finding {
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
    const isOffered = sources.some(({ rules, silence }) => rule in rules || silence);
    const alreadyMatches =
      restrictions.length > 0 && names.some(({ name }) => patterns.some((one) => matcher(one)?.(name)));
    const fix =
      isOffered && !alreadyMatches
        ? `${opening} ${quoted(rule)} in the scope config to match the production ${noun}, then sync.`
        : [];
    return names.length > 0 ? { found: `the ${noun} are ${withCounts(names)}${verdict}`, fix } : [];
  });
  const causes = [...restrictions, ...nameRules];
  const releases = environments.filter(({ origin }) => origin === 'TAG');
  if (releases.length > 0) {
    const found = `the releases are ${some(releases.map(({ name }) => name))}, and a prerelease does not count`;
    const fix =
      valuesOf(sources, 'branchPattern').length > 0
        ? 'For a release, `branchPattern` is tested on its tag.'
        : 'Publish a release that is not a prerelease, then sync.';
    causes.push({ found, fix });
  }
  const toSend = sources.some(({ receives }) => receives) ? 'Send a deployment with `environment` PRODUCTION.' : [];
  return {
    found: `${counted(total(environments), 'deployment')} collected, none to production; ${causes.map(({ found }) => found).join('; ')}.${silences(sources)}`,
    fix: [...causes.map(({ fix }) => fix), toSend].flat().join(' ') || 'Add a scope that deploys to production.',
  };
}

/** For scopes that are synced, and whose jobs could be deployments. */
export function noJobDeploys(jobs: NameCount[], sources: SourceOfScopes[]): Finding {
  if (jobs.length === 0) {
    const offersReleases = offering(sources, 'releasesAsDeployments').length > 0;
    const orReleases = offersReleases ? ' If you ship by publishing releases, set `releasesAsDeployments`.' : '';
    return {
      found: `No builds or deployments have been collected.${silences(sources)}`,
      fix: `${SYNC} If that brings none, check the blueprint's \`timeAfter\`, and that these are the scopes that deploy.${orReleases}`,
    };
  }
  const patterns = valuesOf(sources, 'deploymentPattern');
  const rule = ruleWith('deploymentPattern', patterns);
  const finding = (verdict: string, fix: string): Finding => ({
    found: `${counted(total(jobs), 'build')} collected, ${verdict}; the commonest names are ${withCounts(jobs)}.${silences(sources)}`,
    fix,
  });
  const setPattern = 'Set `deploymentPattern` in the scope config to match the jobs that deploy, then sync.';
  if (patterns.length === 0) {
    const isKnown = sources.every(({ silence }) => !silence);
    return finding(isKnown ? 'and no deploymentPattern is set' : 'none is a deployment', setPattern);
  }
  const matching = jobs.filter(({ name }) => patterns.some((pattern) => matcher(pattern)?.(name)));
  if (matching.length === 0) return finding(`none matches ${rule}`, setPattern);
  return finding(
    `none is a deployment although ${rule} matches ${withCounts(matching)}`,
    'If the rule has changed, sync the project. Otherwise preview it: a job counts once it has ended, under the rule of its own scope.',
  );
}

export function noReleaseTags(tags: NameCount[], sources: SourceOfScopes[]): Finding {
  if (tags.length === 0)
    return { found: 'No tags have been collected.', fix: 'Tag your releases, and sync the project.' };
  const values = valuesOf(sources, 'releasePattern');
  const patterns = values.filter((value) => value !== DEFAULT_RELEASE_PATTERN);
  const isAutomatic = values.includes(DEFAULT_RELEASE_PATTERN);
  const verdicts = [
    patterns.length > 0 ? `is a release under ${ruleWith('releasePattern', patterns)}` : [],
    isAutomatic ? 'is the version of a release, which is what counts where no releasePattern is set' : [],
  ];
  return {
    found: `${counted(total(tags), 'tag')} collected, none ${verdicts.flat().join(' or ') || 'is a release'}; they include ${some(tags.map(({ name }) => name))}.`,
    fix: `${isAutomatic ? 'Tag releases with a version such as v1.2.0, or set' : 'Set'} \`releasePattern\` in the scope config to match the tags of releases, then sync.`,
  };
}
