/** What the name of a job or stage says about it. */

const CHECKING = new Set(
  `build compile package test tests testing smoke e2e lint scan check checks healthcheck verify verification validate
   validation plan diff approve approval gate wait prepare setup init notify notification announce cleanup stop`.split(
    /\s+/,
  ),
);

const DEPLOYING = new Set(
  `deploy deploys deployment redeploy release rollout rollback roll apply publish promote ship push upload sync
   migrate upgrade provision`.split(/\s+/),
);

const BY_PRODUCTS = new Set('docs documentation storybook sourcemaps coverage report artifact artifacts'.split(' '));

const PRODUCTION = new Set(['prod', 'production', 'prd']);

const OTHER_ENVIRONMENTS = new Set(
  `staging stg preview review qa uat sandbox dev develop development preprod preproduction nonprod
   nonproduction`.split(/\s+/),
);

/** After these, as after a checking word, `test` is something that is done and not an environment. */
const BEFORE_A_TEST = new Set(['and', 'then', 'unit', 'integration', 'acceptance', 'load', 'predeploy', 'postdeploy']);

// GitHub names a job of a called workflow `caller / job`.
const CALLER_SEPARATOR = ' / ';

/** In lower case. `pre-prod` and `post-deploy` are one word each, since they mean neither `prod` nor `deploy`. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z])(?=[A-Z])|([A-Z0-9])(?=[A-Z][a-z])/g, '$& ').toLowerCase();
  const joined = spaced.replace(/(?<![a-z])(pre|post|non)[^a-z]+(?=prod|deploy)/g, '$1');
  return joined.match(/e2e|\p{L}+/gu) ?? [];
}

function split(name: string): { caller: string | undefined; own: string } {
  const at = name.lastIndexOf(CALLER_SEPARATOR);
  return at < 0
    ? { caller: undefined, own: name }
    : { caller: name.slice(0, at), own: name.slice(at + CALLER_SEPARATOR.length) };
}

/** What stands for the environment of a job that has none: its caller, else its own name. */
export function callerOrName(name: string): string {
  return split(name).caller ?? name;
}

/** Whether a step only prepares or checks. Its caller is ignored, so `deploy-prod / build` does. */
export function onlyChecks(name: string): boolean {
  const words = wordsOf(split(name).own);
  return words.some((word) => CHECKING.has(word)) && !words.some((word) => DEPLOYING.has(word));
}

/** Whether a step's name says that it deploys. Neither a rollback counts, nor `publish-docs`. */
export function deploysByName(name: string): boolean {
  const words = wordsOf(name);
  return (
    words.some((word) => DEPLOYING.has(word) && word !== 'rollback') && !words.some((word) => BY_PRODUCTS.has(word))
  );
}

/** Whether it has a word for production, and none for another environment. */
export function namesOnlyProduction(name: string): boolean {
  const named = environmentsIn(wordsOf(name));
  return named.length > 0 && named.every((word) => PRODUCTION.has(word));
}

/** Of several environments the last counts, so `promote-staging-to-prod` names production. */
export function namesOtherEnvironment(name: string): boolean {
  const { caller = '', own } = split(name);
  const ownWords = wordsOf(own);
  // A job that is called just `test` runs tests.
  const named = [...environmentsIn(wordsOf(caller)), ...(ownWords.join() === 'test' ? [] : environmentsIn(ownWords))];
  const last = named.at(-1);
  return last !== undefined && !PRODUCTION.has(last);
}

function environmentsIn(words: string[]): string[] {
  const [last, before = ''] = words.toReversed();
  const endsInTest = last === 'test' && !CHECKING.has(before) && !BEFORE_A_TEST.has(before);
  const named = words.filter((word) => PRODUCTION.has(word) || OTHER_ENVIRONMENTS.has(word));
  return endsInTest ? [...named, last] : named;
}
