import { counted, distinct, groupBy, readableNumber } from '@leadline/contracts';
import { environmentOfRef, plainWordsOf, refKindOf, signalsOf, type NameSignals } from './names';

const WEEK_MS = 7 * 86_400_000;
/** With more names than this, a pipeline's name tells its runs apart and not its purpose. */
const MAX_WORKFLOWS = 10;
const ENVIRONMENT_PARAMETER = /^(env|envs|environment|environments|target|stage|tier|destination|dest|cluster|to)$/;

/** One successful run of a job or stage, or one deployment to an environment. Times are milliseconds since 1970. */
export interface Run {
  scopeId: string;
  /** What rules are matched against. */
  name: string;
  /** For a stage, the name of its job. */
  within?: string;
  startedAt: number;
  finishedAt: number;
  commitSha?: string;
  repoUrl?: string | null;
  workflow?: string | null;
  branch?: string | null;
  /** Its name for the production rule goes on with its branch, as in a multibranch job. */
  isBranchJob?: boolean;
  /** A value is known only in a sample. */
  parameters?: Record<string, string | undefined>;
  /** What the present rules make of it. `other` is an environment that the tool itself says is not production. */
  countsAs?: 'production' | 'other';
  /** It is one of a few that were fetched for a closer look. */
  isSampled?: boolean;
}

/** The runs of one name in one scope, or those of them that a rule can tell apart from the rest. */
export interface Series extends NameSignals {
  scopeId: string;
  name: string;
  label: string;
  /** Oldest first, and never empty. */
  runs: Run[];
  splitBy?: 'parameter' | 'workflow' | 'branch';
  parameter?: { name: string; value: string };
}

export function mayNameEnvironment(parameter: string): boolean {
  return plainWordsOf(parameter).some((word) => ENVIRONMENT_PARAMETER.test(word));
}

/** The parameter whose values name environments or, failing that, whose own name says that they do. */
function environmentParameterOf(runs: Run[]): string | undefined {
  const names = distinct(runs.flatMap(({ parameters = {} }) => Object.keys(parameters)));
  const valuesOf = (name: string): string[] => distinct(runs.flatMap(({ parameters }) => parameters?.[name] ?? []));
  const isEnvironment = (value: string): boolean => {
    const { environment, stem } = signalsOf(value);
    return environment !== undefined && stem.length === 0;
  };
  const candidates = names.filter((name) => !/branch|ref|from|source/i.test(name));
  return (
    candidates.find((name) => mayNameEnvironment(name) && valuesOf(name).some(isEnvironment)) ??
    candidates.find((name) => valuesOf(name).some(isEnvironment)) ??
    candidates.find((name) => mayNameEnvironment(name) && valuesOf(name).length > 1)
  );
}

function split(whole: Series, splitBy: Series['splitBy'], keyOf: (run: Run) => string): [string, Series][] {
  return Array.from(groupBy(whole.runs, keyOf), ([key, runs]) => [key, { ...whole, runs, splitBy }]);
}

function byParameter(whole: Series): Series[] | undefined {
  const name = environmentParameterOf(whole.runs);
  if (name === undefined) return undefined;
  return split(whole, 'parameter', ({ parameters }) => parameters?.[name] ?? '')
    .filter(([value]) => value !== '')
    .map(([value, part]) => {
      const { environment, stem } = signalsOf(value);
      const label = `${whole.name} with ${name}=${value}`;
      // Chores take an environment too, so a job whose name says nothing gives way to one that deploys by name.
      const action = whole.action === 'other' ? 'other' : whole.action ? 'deploys' : 'mayDeploy';
      return { ...part, label, environment, action, stem: [...whole.stem, ...stem], parameter: { name, value } };
    });
}

function byWorkflow(whole: Series, isOnlyJob: (workflow: string) => boolean): Series[] {
  const parts = split(whole, 'workflow', ({ workflow }) => workflow ?? '');
  if (parts.length > MAX_WORKFLOWS) return [whole];
  return parts.map(([workflow, part]) => {
    const outer = signalsOf(workflow);
    const deploys = outer.action === 'deploys' || outer.action === 'mayDeploy';
    // A workflow's only job is often left with the template's name, `build`.
    const action = deploys && (whole.action === undefined || isOnlyJob(workflow)) ? outer.action : whole.action;
    const environment =
      whole.environment ?? (deploys || workflow.toLowerCase() !== 'ci' ? outer.environment : undefined);
    const tellsMore = parts.length > 1 || environment !== whole.environment || action !== whole.action;
    return tellsMore && workflow
      ? { ...part, label: `${whole.name} in ${workflow}`, action, environment }
      : { ...part, splitBy: undefined };
  });
}

function byBranch(whole: Series): Series[] {
  const parts = split(whole, 'branch', ({ branch }) => (branch ? refKindOf(branch) : 'main'));
  if (whole.environment !== undefined) return [whole];
  const kinds = parts.map(([kind]) => kind);
  // `develop` is the main branch of many repositories.
  const isElsewhere = ({ branch }: Run): boolean =>
    Boolean(branch && !branch.startsWith('dev') && environmentOfRef(branch) === 'other');
  if (parts.length === 1) {
    const environment = kinds[0] === 'production' ? 'production' : whole.runs.every(isElsewhere) ? 'other' : undefined;
    return [{ ...whole, environment }];
  }
  return parts.map(([kind, part]) => {
    const environment = kind === 'production' ? 'production' : kind === 'other branches' ? 'other' : undefined;
    const refs = distinct(part.runs.flatMap(({ branch }) => branch ?? []));
    return { ...part, label: `${whole.label} on ${refs.length === 1 ? refs.join() : kind}`, environment };
  });
}

function wholeSeriesOf(runs: Run[]): Series[] {
  const inOrder = runs.toSorted((a, b) => a.finishedAt - b.finishedAt);
  return [...groupBy(inOrder, ({ scopeId }) => scopeId)].flatMap(([scopeId, ofScope]) =>
    Array.from(
      groupBy(ofScope, ({ name }) => name),
      ([name, own]) => ({ ...signalsOf(name), scopeId, name, label: name, runs: own }),
    ),
  );
}

/** One job may deploy to several environments, as a parameter, its workflow or its branch says. */
export function jobSeriesOf(runs: Run[]): Series[] {
  const jobsByWorkflow = new Map<string, Set<string>>();
  for (const { scopeId, workflow, name } of runs) {
    const key = `${scopeId} ${workflow ?? ''}`;
    jobsByWorkflow.set(key, (jobsByWorkflow.get(key) ?? new Set<string>()).add(name));
  }
  return wholeSeriesOf(runs).flatMap((whole) => {
    const isOnlyJob = (workflow: string): boolean => jobsByWorkflow.get(`${whole.scopeId} ${workflow}`)?.size === 1;
    if (whole.environment === 'production') return [whole];
    return (
      (whole.environment === undefined ? byParameter(whole) : undefined) ??
      byWorkflow(whole, isOnlyJob).flatMap(byBranch)
    );
  });
}

/** Whatever reaches an environment is deployed, unless the environment's name is that of a chore. */
export function environmentSeriesOf(runs: Run[]): Series[] {
  return wholeSeriesOf(runs).map((series) => ({
    ...series,
    action: series.action === 'other' ? 'other' : 'deploys',
    environment: series.environment ?? (series.runs.some(({ countsAs }) => countsAs === 'other') ? 'other' : undefined),
  }));
}

/** Such as "124 runs, 3.2 a week". */
export function frequencyOf(runs: Pick<Run, 'finishedAt' | 'isSampled'>[], noun: string): string {
  const times = runs.map(({ finishedAt }) => finishedAt).sort((a, b) => a - b);
  const weeks = ((times.at(-1) ?? 0) - (times[0] ?? 0)) / WEEK_MS;
  const count = counted(runs.length, runs.some(({ isSampled }) => isSampled) ? `recent ${noun}` : noun);
  // The first run opens the period, and so is not one of the runs within it.
  return weeks < 1 ? count : `${count}, ${readableNumber((runs.length - 1) / weeks)} a week`;
}
