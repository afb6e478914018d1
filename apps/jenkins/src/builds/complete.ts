import { Details, type Batch, type Collecting } from '@leadline/plugin-sdk';
import { pathOf } from '../api';
import { parametersOf, type Jenkins } from '../forms';
import type { Item } from '../job';
import { StageReader } from '../stages/reader';
import { parameterNamesOf, parameterOf } from './commits';
import { deployingPart } from './deployments';
import { keyOf, type Build, type BuildQuery, type ListedBuild } from './schema';
import { UpstreamReader } from './upstream';

const MAX_JOBS_NAMED = 5;

interface Incomplete {
  build: Build;
  readsStages: boolean;
}

type Completed = Pick<Batch<Build, never>, 'items' | 'removed'>;

/** Adds to listed builds what the rules need beyond the list: stages, and the commits of upstream builds. */
export class BuildCompleter {
  readonly stages: StageReader;
  private readonly upstream: UpstreamReader;
  private readonly details: Details<Incomplete, Build>;

  constructor(
    private readonly context: Collecting<Jenkins, Build, unknown>,
    private readonly query: BuildQuery,
  ) {
    this.stages = new StageReader(context.api);
    this.upstream = new UpstreamReader(context.api);
    this.details = new Details(context, { keyOf: ({ build }) => keyOf(build), fetch: (one) => this.fetch(one) });
  }

  async complete(job: Item, listed: ListedBuild[]): Promise<Completed> {
    const { stored, cursor } = this.context;
    const builds = listed.map((build): Build => ({ ...build, job: job.fullName, stages: null }));
    const known = await stored.get(builds.map(keyOf));
    const incomplete = builds
      .map((build) => withStored(build, known.get(keyOf(build))))
      .map((build) => ({ build, readsStages: job.kind === 'pipeline' && (!build.stages || !cursor) }));
    return withSuperseded(await this.details.of(incomplete), known);
  }

  /** Fetches the builds that earlier syncs skipped. */
  async retry(): Promise<Completed> {
    const builds = await this.details.retry();
    return withSuperseded(builds, await this.context.stored.get(builds.map(keyOf)));
  }

  async skippedBuilds(): Promise<Build[]> {
    return [...(await this.context.skipped.all<Incomplete>()).values()].map(({ build }) => build);
  }

  async warnings(): Promise<string[]> {
    const unreadable = deployingPart(this.context.scope) ? [...this.upstream.unreadable] : [];
    const missing = await this.missingParameters();
    return [
      !this.stages.isAvailable &&
        'Jenkins serves no stages, so deploymentPattern finds no deployment. Install Pipeline Graph View 520 or later, or the Pipeline: REST API plugin.',
      unreadable.length > 0 &&
        `Cannot read the upstream job ${unreadable.slice(0, MAX_JOBS_NAMED).join(' or ')}, so the builds that it triggered ship only their own checkouts. If it still exists, grant Job/Read on it and run a full sync.`,
      missing.length > 0 &&
        `No build has a parameter ${missing.join(' or ')}. Names are case-sensitive, and passwords are never read.`,
    ].filter((warning) => warning !== false);
  }

  /**
   * Parameters that the rules name but no build has. Empty for a job without parameters, which may share a scope
   * config.
   */
  private async missingParameters(): Promise<string[]> {
    const missing = new Set(parametersOf(this.context.scope.rules));
    if (missing.size === 0) return [];
    let hasParameters = false;
    for await (const builds of this.context.stored.notBefore('scheduledAt', new Date(0))) {
      for (const name of builds.flatMap(parameterNamesOf)) {
        hasParameters = true;
        missing.delete(name);
      }
      if (missing.size === 0) break;
    }
    return hasParameters ? [...missing] : [];
  }

  private async fetch({ build: listed, readsStages }: Incomplete): Promise<Build> {
    const { scope } = this.context;
    const build = await this.withAllFields(listed);
    const stages = readsStages && deployingPart(scope) === 'stage' ? await this.stages.stagesOf(build) : undefined;
    const source = parameterOf(build, scope.rules.commitParameter)?.source ?? build.source;
    const inherited = source && ((await this.upstream.inheritedBy({ ...build, source })) ?? build.inherited);
    return { ...build, stages: stages ?? build.stages, inherited };
  }

  private async withAllFields({ isBrief, ...build }: Build): Promise<Build> {
    if (!isBrief) return build;
    const { fields, schema } = this.query;
    const path = `${pathOf(build.job)}/${build.number}/api/json`;
    return { ...build, ...(await this.context.api.read(path, schema, { query: { tree: fields } })) };
  }
}

/** Reuses the stored stages of a finished build, and its inherited commits, whose upstream builds may be gone. */
function withStored(build: Build, known: Build | undefined): Build {
  if (known?.scheduledAt !== build.scheduledAt) return build;
  return { ...build, stages: known.result === null ? null : known.stages, inherited: known.inherited };
}

/** If a recreated job reuses a build number, the old build is kept under another key. */
function withSuperseded(builds: Build[], stored: Map<string, Build>): Completed {
  const pairs = builds.flatMap((build) => {
    const known = stored.get(keyOf(build));
    return known && known.scheduledAt !== build.scheduledAt ? { build, known } : [];
  });
  return {
    items: [...builds, ...pairs.map(({ known }): Build => ({ ...known, superseded: true }))],
    // A superseded build can come back, if its job is restored.
    removed: pairs.map(({ build }) => keyOf({ ...build, superseded: true })),
  };
}
