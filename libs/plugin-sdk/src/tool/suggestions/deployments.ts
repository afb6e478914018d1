import { distinct, groupBy, listed, type Confidence, type SuggestionOption } from '@leadline/contracts';
import type { RuleProposal } from '../../source/suggestions/suggester';
import { changesOf, environmentRulesOf, jobRulesOf, type RuleWriter } from './deployment-rules';
import { guessProduction } from './production';
import { environmentSeriesOf, frequencyOf, jobSeriesOf, type Run, type Series } from './series';

export const MAX_OPTIONS = 50;

/** What differs between proposing jobs and proposing environments. */
interface Kind {
  /** What the user calls one series, and one of its runs. */
  noun: string;
  runNoun: string;
  /** What a series looks like, after "your". */
  role: string;
  question: string;
  /** Once it is set, the user has said what production is. */
  rule: 'productionPattern' | 'envNamePattern';
  write: RuleWriter;
}

const JOBS: Kind = {
  noun: 'job',
  runNoun: 'run',
  role: 'production deployment',
  question: 'Which of these deploy to production?',
  rule: 'productionPattern',
  write: jobRulesOf,
};

const ENVIRONMENTS: Kind = {
  noun: 'environment',
  runNoun: 'deployment',
  role: 'production environment',
  question: 'Which of these environments are production?',
  rule: 'envNamePattern',
  write: environmentRulesOf,
};

export interface DeploymentEvidence {
  jobRuns: Run[];
  /** The tool's own deployment records, named by their environment. */
  records: Run[];
  /** Whether the project lacks the deployments that this scope might have. */
  isNeeded: (scopeId: string) => boolean;
  hasRule: (scopeId: string, rule: Kind['rule']) => boolean;
}

function counts({ runs }: Series): boolean {
  return runs.some(({ countsAs }) => countsAs === 'production');
}

function scopesOf(series: Series[]): Set<string> {
  return new Set(series.map(({ scopeId }) => scopeId));
}

function labelsOf(series: Series[]): string[] {
  return distinct(series.map(({ label }) => label));
}

function runsOf(series: Series[]): Run[] {
  return series.flatMap(({ runs }) => runs);
}

/** The selected ones first, then those that might deploy, then other environments, then builds and checks. */
function optionsOf(all: Series[], selected: Series[], { runNoun }: Kind): SuggestionOption[] {
  const ticked = new Set(labelsOf(selected));
  const rank = ([label, [first]]: [string, Series[]]): number => {
    if (ticked.has(label)) return 0;
    if (first?.action === 'other') return 4;
    return first?.environment === 'other' ? 3 : first?.action === undefined ? 2 : 1;
  };
  return [...groupBy(all, ({ label }) => label)]
    .sort((a, b) => rank(a) - rank(b) || a[0].localeCompare(b[0]))
    .slice(0, Math.max(MAX_OPTIONS, ticked.size))
    .map(([label, series]) => ({
      value: label,
      label,
      detail: frequencyOf(runsOf(series), runNoun),
      selected: ticked.has(label),
    }));
}

function proposalOf(
  kind: Kind,
  confidence: Confidence,
  { all, selected, title, evidence }: { all: Series[]; selected: Series[]; title: string; evidence: string },
): RuleProposal {
  return {
    key: [kind.noun, labelsOf(selected).sort(), selected.length > 0 ? [...scopesOf(selected)].sort() : []],
    subject: 'deployments',
    confidence,
    title,
    evidence,
    options: optionsOf(all, selected, kind),
    changesFor(values) {
      const chosen = values ? all.filter(({ label }) => values.includes(label)) : selected;
      return changesOf(chosen, all, kind.write);
    },
  };
}

function proposeNew(kind: Kind, confidence: Confidence, all: Series[], selected: Series[]): RuleProposal {
  const labels = labelsOf(selected);
  const others = labelsOf(all.filter(({ environment, action }) => environment === 'other' && action === 'deploys'));
  const verb = labels.length > 1 ? 'look' : 'looks';
  const leftOut = others.length > 0 ? `, and leaves out ${listed(others)}` : '';
  return proposalOf(kind, confidence, {
    all,
    selected,
    title: `${listed(labels)} ${verb} like your ${kind.role}${labels.length > 1 ? 's' : ''}`,
    evidence: `${frequencyOf(runsOf(selected), kind.runNoun)}. Accepting counts these as deployments to production${leftOut}.`,
  });
}

function proposeCorrection(kind: Kind, all: Series[], wrong: Series[], right: Series[]): RuleProposal {
  const labels = labelsOf(wrong);
  return proposalOf(kind, 'sure', {
    all,
    selected: right,
    title: `${listed(labels)} ${labels.length > 1 ? 'count' : 'counts'} as production, but ${labels.length > 1 ? 'look' : 'looks'} like another environment`,
    evidence: `${frequencyOf(runsOf(wrong), kind.runNoun)}. Accepting leaves these out, and counts only ${listed(labelsOf(right))}: ${frequencyOf(runsOf(right), kind.runNoun)}.`,
  });
}

function proposeFor(kind: Kind, all: Series[], covered: Set<string>, evidence: DeploymentEvidence): RuleProposal[] {
  const guesses = guessProduction(all);
  const within = (scopes: Set<string>, series: Series[]): Series[] =>
    series.filter(({ scopeId }) => scopes.has(scopeId));
  const proposals: RuleProposal[] = [];

  const isDecided = (scopeId: string): boolean => evidence.hasRule(scopeId, kind.rule);
  const wrong = all.filter((series) => counts(series) && series.environment === 'other' && !isDecided(series.scopeId));
  const guessed = new Set([...guesses.sure, ...guesses.likely]);
  const right = all.filter((series) =>
    isDecided(series.scopeId)
      ? counts(series)
      : guessed.has(series) || (counts(series) && series.environment !== 'other'),
  );
  if (right.length > 0 && wrong.length > 0) {
    const offered = within(scopesOf([...wrong, ...right]), all);
    const correction = proposeCorrection(kind, offered, wrong, right);
    const changesFor: RuleProposal['changesFor'] = (values) => {
      const ticked = correction.changesFor(values);
      // A scope that is left with nothing, as a Jenkins job for staging is, gets the rule that names the real ones.
      const unticked = [...scopesOf(offered.filter(counts))].filter(
        (scopeId) => !ticked.some(({ scopeIds }) => scopeIds.includes(scopeId)),
      );
      const chosen = values ? offered.filter(({ label }) => values.includes(label)) : right;
      const rulesFor = (): Record<string, unknown> => ({ [kind.rule]: kind.write(chosen, {})[kind.rule] });
      return [...ticked, { scopeIds: unticked, rulesFor }]
        .map((change) => ({ ...change, scopeIds: change.scopeIds.filter((scopeId) => !isDecided(scopeId)) }))
        .filter(({ scopeIds }) => scopeIds.length > 0);
    };
    proposals.push({ ...correction, changesFor });
  }

  const open = new Set([...scopesOf(all)].filter((scopeId) => !covered.has(scopeId) && evidence.isNeeded(scopeId)));
  for (const confidence of ['sure', 'likely'] as const) {
    const selected = within(open, guesses[confidence]);
    if (selected.length > 0) proposals.push(proposeNew(kind, confidence, within(open, all), selected));
  }

  // Beside other deployments, these might be the same ones again.
  const uncounted = guesses.sure.filter((series) => !counts(series) && !open.has(series.scopeId));
  const candidates = within(open, all).filter(({ environment }) => environment !== 'other');
  if (uncounted.length > 0) {
    const ofScopes = within(scopesOf(uncounted), all);
    proposals.push(
      proposalOf(kind, 'unsure', {
        all: ofScopes,
        selected: [...ofScopes.filter(counts), ...uncounted],
        title: `Should ${listed(labelsOf(uncounted))} count as production too?`,
        evidence: `${frequencyOf(runsOf(uncounted), kind.runNoun)}, not counted so far. Tick only what the project's other deployments do not cover.`,
      }),
    );
  } else if (candidates.length > 0 && proposals.length === 0) {
    proposals.push(
      proposalOf(kind, 'unsure', {
        all: within(open, all),
        selected: within(open, guesses.unsure),
        title: kind.question,
        evidence: `No ${kind.noun}'s name says that it is production. Each ${kind.runNoun} of those that you tick will count as a deployment.`,
      }),
    );
  }
  return proposals;
}

/** A tool's own records say more than its jobs do, so they come first, and a scope that has them needs no job rule. */
export function proposeDeployments(evidence: DeploymentEvidence): RuleProposal[] {
  const environments = environmentSeriesOf(evidence.records);
  const allJobs = jobSeriesOf(evidence.jobRuns);
  const covered = scopesOf([...environments, ...allJobs].filter(counts));
  const recorded = scopesOf([...environments.filter(counts), ...guessProduction(environments).sure]);
  const countingJobs = scopesOf(allJobs.filter(counts));
  const jobs = allJobs.filter(({ scopeId }) => !recorded.has(scopeId) || countingJobs.has(scopeId));
  return [...proposeFor(ENVIRONMENTS, environments, covered, evidence), ...proposeFor(JOBS, jobs, covered, evidence)];
}

export interface SampledRelease {
  scopeId: string;
  tag: string;
  publishedAt: number;
}

export function proposeReleases(releases: SampledRelease[]): RuleProposal[] {
  const newest = releases.toSorted((a, b) => a.publishedAt - b.publishedAt).at(-1);
  if (!newest) return [];
  const scopeIds = distinct(releases.map(({ scopeId }) => scopeId)).sort();
  const frequency = frequencyOf(
    releases.map(({ publishedAt }) => ({ finishedAt: publishedAt, isSampled: true })),
    'release',
  );
  return [
    {
      key: ['releases', scopeIds],
      subject: 'deployments',
      confidence: 'likely',
      title: 'Published releases look like your deployments',
      evidence: `${frequency}, the latest ${newest.tag}. Accepting counts each as a deployment to production.`,
      options: [],
      changesFor: () => [{ scopeIds, rulesFor: () => ({ releasesAsDeployments: true }) }],
    },
  ];
}

/** `shaOf` gives the project's commit that a SHA, tag or version names. */
export function proposeCommitParameter(runs: Run[], shaOf: Map<string, string>): RuleProposal[] {
  const names = distinct(runs.flatMap(({ parameters = {} }) => Object.keys(parameters)));
  const byParameter = groupBy([...groupBy(runs, ({ scopeId }) => scopeId)], ([, own]) =>
    names.find((name) => {
      const named = own.filter(({ parameters }) => shaOf.has(parameters?.[name] ?? ''));
      const isNew = named.some(({ parameters, commitSha }) => shaOf.get(parameters?.[name] ?? '') !== commitSha);
      return isNew && named.length * 2 >= own.length;
    }),
  );
  return [...byParameter].flatMap(([name, scopes]): RuleProposal[] => {
    if (name === undefined) return [];
    const scopeIds = scopes.map(([scopeId]) => scopeId).sort();
    const values = scopes.flatMap(([, own]) => own.map(({ parameters }) => parameters?.[name] ?? ''));
    const known = values.filter((value) => shaOf.has(value));
    return [
      {
        key: ['commitParameter', name, scopeIds],
        subject: 'commits',
        confidence: 'sure',
        title: `The parameter ${name} looks like the version that ${listed(scopeIds)} deploys`,
        evidence: `In ${known.length} of ${values.length} recent runs it names a commit or tag of this project, such as ${known[0] ?? ''}. Accepting measures lead time from that version, and not from what the job checks out.`,
        options: [],
        changesFor: () => [{ scopeIds, rulesFor: () => ({ commitParameter: name }) }],
      },
    ];
  });
}
