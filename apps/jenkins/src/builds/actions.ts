/** What plugins attach to a build: its checkouts, its causes and its parameters. */
import type { Checkout } from '@leadline/lake';
import { optionalToolText } from '@leadline/plugin-sdk';
import { z } from 'zod';

const MAX_VALUE_LENGTH = 255;
const SECRET_TYPES = /password|secret|credential/i;
const PULL_REQUEST_REF = /^(PR|MR)-\d+/;

/** The build from which another build got the code that it deploys. */
export interface UpstreamBuild {
  /** Absent for an earlier build of the same job. */
  job?: string;
  number: number;
  /** A replay does its own checkout, so it inherits only what the original build inherited. */
  isReplay?: true;
}

export interface Parameter {
  name: string;
  /** Stored only if a rule names the parameter. Empty if Jenkins gives no value. */
  value?: string;
  /** The build that a run parameter refers to. */
  source?: UpstreamBuild;
}

export interface Actions {
  checkouts: Checkout[];
  /** The branch or tag that it checked out. This and the rest are absent from builds that an older Leadline stored. */
  branch?: string | null;
  source?: UpstreamBuild;
  parameters?: Parameter[];
}

/** Jenkins exports the values of all parameters or of none, so they are requested only if a rule needs one. */
export function actionFields(wanted: string[]): string {
  return [
    'remoteUrls,lastBuiltRevision[SHA1,branch[name]],revision[hash,pullHash],libraries[version]',
    'causes[shortDescription,upstreamProject,upstreamBuild,upstreamUrl]',
    `parameters[name${wanted.length > 0 ? ',value,jobName,number' : ''}]`,
  ].join();
}

export function shortRefName(ref: string): string {
  return ref.replace(/^(refs\/remotes\/[^/]+|refs\/heads|refs\/tags|origin)\//, '');
}

/** The Git plugin calls a checkout by SHA `detached`, and may list every branch that has the commit. */
function refNameOf(refs: string[]): string | null {
  const names = refs.map(shortRefName).filter((name) => name !== 'detached');
  return names.find((name) => name === 'main' || name === 'master') ?? names[0] ?? null;
}

/** The Git plugin adds one such action for each checkout. */
const checkout = z
  .object({
    lastBuiltRevision: z.object({
      SHA1: z.string().min(1),
      branch: z.array(z.object({ name: optionalToolText })).catch([]),
    }),
    remoteUrls: z.array(z.string()).catch([]),
  })
  .transform(({ lastBuiltRevision: { SHA1, branch }, remoteUrls: [url] }): Checkout => ({
    commitSha: SHA1,
    // A job may be configured with a token in its URL.
    repoUrl: url?.replace(/^(https?:\/\/)[^/]*@/i, '$1') ?? null,
    refName: refNameOf(branch.flatMap(({ name }) => name ?? [])),
  }));

/** The revision that a multibranch job started the build for. */
const revisionAction = z.object({ revision: z.object({ hash: optionalToolText, pullHash: optionalToolText }) });
const librariesAction = z.object({ libraries: z.array(z.object({ version: optionalToolText })) });
const causesAction = z.object({ causes: z.array(z.unknown()) });
const parametersAction = z.object({ parameters: z.array(z.unknown()) });

const upstreamCause = z
  .object({
    // The Rebuilder plugin's cause looks like an upstream cause, but is listed in addition to the original causes.
    _class: z
      .string()
      .default('')
      .refine((type) => !type.endsWith('RebuildCause')),
    upstreamProject: z.string().min(1),
    upstreamBuild: z.int(),
    upstreamUrl: optionalToolText,
  })
  .transform(({ upstreamProject: job, upstreamBuild: number, upstreamUrl: url }): UpstreamBuild => {
    // A matrix configuration cannot be fetched as a job. Its parent's build has the same number and commit.
    const isConfiguration = url !== null && /job\/[^/]+\/[^/]+=[^/]+\/$/.test(url) && !/job\/[^/]+\/$/.test(url);
    return { job: isConfiguration ? job.slice(0, job.lastIndexOf('/')) : job, number };
  });

/** Replays and restarts name the original build only in a sentence, where the number may have a thousands separator. */
const rerunCause = z
  .object({ _class: z.string().regex(/(Replay|RestartDeclarativePipeline)Cause$/), shortDescription: z.string() })
  .transform(({ _class, shortDescription }): UpstreamBuild | undefined => {
    const digits = /#\d+(\D\d{3})*/.exec(shortDescription)?.[0].replace(/\D/g, '');
    return digits ? { number: Number(digits), ...(_class.endsWith('ReplayCause') && { isReplay: true }) } : undefined;
  });

const parameter = z.object({
  _class: z
    .string()
    .default('')
    .refine((type) => !SECRET_TYPES.test(type)),
  name: z.string().min(1),
  value: z.union([z.string(), z.boolean(), z.number()]).catch(''),
  jobName: optionalToolText,
  number: z.coerce.number().int().catch(0),
});

function parseValid<Value>(schema: z.ZodType<Value | undefined>, records: unknown[]): Value[] {
  return records.map((record) => schema.safeParse(record).data).filter((value) => value !== undefined);
}

/** Keeps only the values of the `wanted` parameters, and drops password parameters entirely. */
export function readActions(actions: unknown[], wanted: string[]): Actions {
  const causes = parseValid(causesAction, actions).flatMap((action) => action.causes);
  const parameters = parseValid(parametersAction, actions).flatMap((action) => action.parameters);
  return {
    ...readCheckouts(actions),
    // Triggers that are queued together share one build, and the last one has the newest commit.
    source: parseValid(upstreamCause, causes).at(-1) ?? parseValid(rerunCause, causes).at(-1),
    parameters: parseValid(parameter, parameters).map(({ name, value, jobName, number }) =>
      wanted.includes(name)
        ? {
            name,
            value: String(value).trim().slice(0, MAX_VALUE_LENGTH),
            ...(jobName && { source: { job: jobName, number } }),
          }
        : { name },
    ),
  };
}

function readCheckouts(actions: unknown[]): Pick<Actions, 'checkouts' | 'branch'> {
  const { hash, pullHash } = parseValid(revisionAction, actions)[0]?.revision ?? {};
  // A pull request may be built as a merge that exists in the workspace alone.
  const checkouts = parseValid(checkout, actions).map((one) =>
    pullHash && PULL_REQUEST_REF.test(one.refName ?? '') ? { ...one, commitSha: pullHash } : one,
  );
  // Jenkins does not mark a shared library's checkout, so it is recognised by the library's version.
  const own = parseValid(librariesAction, actions)
    .flatMap(({ libraries }) => libraries)
    .reduce((rest, { version }) => {
      const library = rest.find(({ refName, commitSha }) => refName === version || commitSha === version);
      return rest.filter((one) => one !== library);
    }, checkouts);
  const commitSha = pullHash ?? hash;
  const isMissing = commitSha && own.length === 0 && !checkouts.some((one) => one.commitSha === commitSha);
  return {
    checkouts: isMissing ? [...checkouts, { commitSha, repoUrl: null, refName: null }] : checkouts,
    // A cached library has no checkout, so a checkout that matched its version may be the build's own.
    branch: (own.length > 0 ? own : checkouts).findLast(({ refName }) => refName)?.refName ?? null,
  };
}
