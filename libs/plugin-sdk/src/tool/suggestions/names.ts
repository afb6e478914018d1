/** What the names of jobs, environments, branches and tags suggest. These are guesses, so no conversion uses them. */
import { onlyChecks, wordsOf } from '@leadline/lake';

function wordSet(words: string): Set<string> {
  return new Set(words.split(/\s+/));
}

const PRODUCTION = wordSet(
  `prod production prd prdn live golive customers produktion produktiv produccion producao produzione productie
   produkcja 本番 生产 прод`,
);
const OTHER_ENVIRONMENTS = wordSet(
  `staging stage stag stg stge preview review qa uat sit sandbox sbx dev devel develop development preprod
   preproduction prelive nonprod nonproduction test tst testing int integ integration acc acceptance demo perf nightly
   snapshot alpha beta rc candidate lab feature branch pr mr ephemeral internal training rehearsal playground scratch
   trial local ci hml homolog homologacao recette abnahme`,
);
/** These qualify a production name, so they win wherever they stand. */
const PARTIAL = wordSet('canary shadow mirror replica clone');
/** Before a word for production, these make it another environment. */
const NEGATIONS = wordSet('pre non not no near vor');
/** Products and services have these in their names too, as `live-chat` and `feature-flags` do. */
const AMBIGUOUS = wordSet('live customers internal integration feature training branch ci local lab');
/** The environment of one branch or pull request, whose name follows and may say anything. */
const OF_A_BRANCH = /^((review|preview)\/|(review|preview|pr|mr)[-_]?\d)/i;

const DEPLOYS = wordSet(
  `deploy deploys deployer deployment deployments deploying redeploy rollout ship golive deliver delivery promote
   promotion launch cd cutover ausrollen ausliefern auslieferung desplegar despliegue deploiement livraison implantar`,
);
const MAY_DEPLOY = wordSet('release releases publish');
/** Alone, these more often move files or set up a build. */
const MOVES = wordSet(
  'apply push upload sync upgrade update provision roll go install switch activate helm kubectl argocd ansible terraform',
);
/** Whatever else the name says, such a job does not put the product's code live. */
const NEVER_DEPLOYS = wordSet(
  `docs doc documentation storybook sourcemaps coverage notes changelog sentry destroy teardown delete undeploy rollback
   revert backup restore dump dry dryrun predeploy postdeploy`,
);
/** Without a deploying word, nor does one of these. */
const UPKEEP = wordSet(
  `image images docker artifact artifacts chart charts report reports monitor monitoring migrate migration migrations
   seed restart refresh rotate cron sonar sonarqube codeql sast audit security format fmt typecheck analyze analysis unit
   bench benchmark renovate dependabot stale label labeler pages cache tag bump`,
);
/** At the start or the end of a name, these say that the job only looks at a deployment. */
const CHECKS = wordSet(
  'verify validate approve approval notify announce check checks wait plan diff smoke tests lint prepare stop cleanup gate',
);
const FILLERS = wordSet('to in on into for the and then auto manual eu us ap uk east west north south central region');

/** Words that are often written as one, such as `deployprod` and `deployubuntu`. */
const VERB_FIRST =
  /^(deploy(?!e?r?s?$|ed$|ing$|ment)|(?:release|promote|rollout)(?=(?:to)?(?:prod|prd|live|stag|dev|qa|uat)))(?:to)?(.+)$/;
const VERB_LAST = /^(prod|production|prd|live|staging|stage|dev|qa|uat)(deploy|release|rollout)$/;

export interface NameSignals {
  environment?: 'production' | 'other';
  action?: 'deploys' | 'mayDeploy' | 'moves' | 'other';
  /** Its words but for the environment, so that `ship-staging` and `ship-live` share theirs. */
  stem: string[];
}

export function plainWordsOf(name: string): string[] {
  const withoutAccents = name.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  return wordsOf(withoutAccents.normalize()).flatMap(
    (word) => (VERB_FIRST.exec(word) ?? VERB_LAST.exec(word))?.slice(1) ?? word,
  );
}

/** With one spelling for all that is nearly production: `pre-prd`, `nonlive` and `prod-like` become `nonprod`. */
function environmentWordsOf(name: string): string[] {
  const words = plainWordsOf(name).flatMap((word) => {
    const [, negation, rest = '', like] = /^(pre|non|vor)?(.+?)(like)?$/.exec(word) ?? [];
    return PRODUCTION.has(rest) ? [negation ?? [], rest, like ?? []].flat() : word;
  });
  const isProduction = (index: number): boolean => PRODUCTION.has(words[index] ?? '');
  return words.flatMap((word, index) => {
    if (isProduction(index))
      return NEGATIONS.has(words[index - 1] ?? '') || words[index + 1] === 'like' ? 'nonprod' : word;
    return (NEGATIONS.has(word) && isProduction(index + 1)) || (word === 'like' && isProduction(index - 1)) ? [] : word;
  });
}

/**
 * Of several environments the last counts, as in `promote-staging-to-live`, unless it follows `from`. An ambiguous word
 * gives way to a plain one, and to the environment of its folder.
 */
function environmentOf(words: string[], ofFolder?: NameSignals['environment']): NameSignals['environment'] {
  if (words.some((word) => PARTIAL.has(word))) return 'other';
  const verbAt = words.findIndex((word) => DEPLOYS.has(word) || MAY_DEPLOY.has(word));
  const named = words.flatMap((word, index) => {
    const [before, after] = [words[index - 1], words[index + 1]];
    if (!(PRODUCTION.has(word) || OTHER_ENVIRONMENTS.has(word)) || before === 'from') return [];
    // `test-and-deploy` and `deploy-and-test` name a further step, and `ci-deploy` what runs the job.
    if ((after === 'and' && index < verbAt) || (before === 'and' && word === 'test')) return [];
    if (['ci', 'branch'].includes(word) && after !== undefined) return [];
    if (word === 'customers' && before !== 'to' && words.length > 1) return [];
    const endsAsEnvironment = after === undefined && !['customers', 'internal'].includes(word);
    const isPlain = !AMBIGUOUS.has(word) || before === 'to' || endsAsEnvironment;
    return { environment: PRODUCTION.has(word) ? ('production' as const) : ('other' as const), isPlain };
  });
  return named.findLast(({ isPlain }) => isPlain)?.environment ?? ofFolder ?? named.at(-1)?.environment;
}

function actionOf(name: string): NameSignals['action'] {
  const words = plainWordsOf(name);
  const has = (set: Set<string>): boolean => words.some((word) => set.has(word));
  const own = words.filter((word) => !PRODUCTION.has(word));
  const onlyLooks = !words.includes('and') && [own[0], own.at(-1)].some((word) => CHECKS.has(word ?? ''));
  if (has(NEVER_DEPLOYS) || onlyLooks) return 'other';
  // `deploy-image` pushes one to a registry.
  if (has(DEPLOYS)) return words.some((word) => /^(image|artifact)s?$/.test(word)) ? 'moves' : 'deploys';
  if (has(UPKEEP) || onlyChecks(name) || (own[0] === 'build' && !words.includes('and'))) return 'other';
  if (has(MAY_DEPLOY)) return 'mayDeploy';
  return has(MOVES) ? 'moves' : undefined;
}

/** A name may have folders or callers before it, which speak only where its last part does not. */
export function signalsOf(name: string): NameSignals {
  const parts = name.split('/');
  const words = environmentWordsOf(parts.at(-1) ?? '');
  const outer = parts.slice(0, -1).map(actionOf);
  const ofFolder = parts.slice(0, -1).map(environmentOfFolder).findLast(Boolean);
  return {
    environment: OF_A_BRANCH.test(name) ? 'other' : environmentOf(words, ofFolder),
    action: actionOf(parts.at(-1) ?? '') ?? outer.findLast((action) => action !== undefined && action !== 'other'),
    stem: words.filter((word) => !PRODUCTION.has(word) && !OTHER_ENVIRONMENTS.has(word) && !FILLERS.has(word)),
  };
}

/** A folder such as `dev-portal` is named after a product, and `CI` after what it holds. */
function environmentOfFolder(name: string): NameSignals['environment'] {
  const words = environmentWordsOf(name).filter((word) => !FILLERS.has(word));
  const isAboutDeploying = words.some((word) => DEPLOYS.has(word) || MAY_DEPLOY.has(word));
  return (words.length === 1 && words[0] !== 'ci') || isAboutDeploying ? environmentOf(words) : undefined;
}

/** The kinds of branch and tag that teams deploy from. */
export function refKindOf(ref: string): 'main' | 'tags' | 'release branches' | 'production' | 'other branches' {
  if (/^(main|master|trunk|default|stable)$/.test(ref)) return 'main';
  if (/^(releases?|hotfix)[/-]/.test(ref)) return 'release branches';
  const environment = environmentOfRef(ref);
  if (/^[\w@/-]*?v?\d+(\.\d+)+$/.test(ref) && environment !== 'other') return 'tags';
  return environment === 'production' && !ref.includes('/') ? 'production' : 'other branches';
}

/** Of a branch or tag that names an environment and at most a version, as `staging` and `qa-v1.2` do. */
export function environmentOfRef(ref: string): NameSignals['environment'] {
  const { environment, stem } = signalsOf(ref);
  return stem.every((word) => word === 'v') ? environment : undefined;
}

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A pattern for all names that differ from this one only in their numbers and SHAs. */
export function shapeOf(name: string): string {
  return name
    .split(/(\b(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{7,40}\b|\d+)/)
    .map((part, index) => (index % 2 === 0 ? escapePattern(part) : /^\d+$/.test(part) ? '\\d+' : '[\\da-f]+'))
    .join('');
}

/** A pattern that matches a whole name if one of `alternatives` does. */
export function anyOf(alternatives: string[], end = '$'): string {
  const distinct = [...new Set(alternatives)].sort();
  return distinct.length === 1 ? `^${distinct.join()}${end}` : `^(${distinct.join('|')})${end}`;
}
