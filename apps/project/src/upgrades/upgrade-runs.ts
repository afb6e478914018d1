import { hash } from 'node:crypto';
import { Failure, messageOf, runnerService, type PipelinePlan } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background, Bus, forEachIndependently, log, PluginDirectory } from '@leadline/messaging';
import { raw } from '@mikro-orm/core';
import { Injectable } from '@nestjs/common';
import { ProjectEditor } from '../projects/project-editor';
import { Projects } from '../projects/projects';
import { refOf, settingsOf } from '../projects/views';
import { followUp } from './follow-up';
import { RuleVersions, versionsOf, type UpgradeRun, type Versions } from './rule-versions.entity';

const INTERVAL_MS = 1000;
const MAX_WAIT_SECONDS = 60;
/** Longer than planning and starting a run may take. */
const LEASE_SECONDS = 60;
/** Not the first, since services are briefly missing at every start. */
const LOGGED_FAILURE = 5;

/** A project from before versions were kept has no row yet. */
const BEHIND = `
  select id from blueprints left join rule_versions on blueprint_id = id
  where blueprint_id is null or (check_at <= now() and (run is not null or not applied @> $1)) order by id`;

/** Keeps other replicas away from a project for a while. Gives no row if one was quicker. */
const LEASE = `
  insert into rule_versions as stored (blueprint_id, check_at)
  select id, now() + make_interval(secs => $2) from blueprints where id = $1 for key share
  on conflict (blueprint_id) do update set check_at = excluded.check_at where stored.check_at <= now()
  returning applied, run, runs, setbacks as "failedChecks"`;

type State = Pick<RuleVersions, 'applied' | 'run' | 'runs' | 'failedChecks'>;

function pluginsOf(plan: PipelinePlan): string[] {
  return plan.flat().map(({ plugin }) => plugin);
}

/** Once a plugin's rules have a new version, has its projects converted and calculated again, without fetching. */
@Injectable()
export class UpgradeRuns {
  constructor(
    private readonly database: Database,
    private readonly projects: Projects,
    private readonly editor: ProjectEditor,
    private readonly directory: PluginDirectory,
    private readonly bus: Bus,
    background: Background,
  ) {
    background.repeat('apply new rules to projects', INTERVAL_MS, async (stopping) => {
      const behind = await database.query<{ id: number }>(BEHIND, [JSON.stringify(await this.versions())]);
      await forEachIndependently(behind, stopping, ({ id }) => this.check(id));
    });
  }

  private async check(id: number): Promise<void> {
    const [state] = await this.database.query<State>(LEASE, [id, LEASE_SECONDS]);
    if (!state) return;
    const release = (changes: Partial<State>, waitSeconds: number): Promise<number> =>
      this.database.em.nativeUpdate(
        RuleVersions,
        { blueprint: id },
        { ...changes, checkAt: raw('now() + make_interval(secs => ?)', [waitSeconds]) },
      );
    try {
      const changes = await (state.run ? this.follow(state, state.run) : this.start(id, state));
      await release({ ...changes, failedChecks: 0 }, 0);
    } catch (error) {
      const { failedChecks } = state;
      if (failedChecks === LOGGED_FAILURE)
        log.warn({ blueprintId: id, problem: messageOf(error) }, 'New rules cannot be applied yet');
      await release({ failedChecks: failedChecks + 1 }, Math.min(2 ** failedChecks / 4, MAX_WAIT_SECONDS));
    }
  }

  private async start(id: number, { applied, runs }: State): Promise<Partial<State>> {
    const project = await this.projects.repository.get({ id });
    const sources = project.blueprint.connections.map(({ pluginName }) => pluginName);
    const plan = sources.length > 0 ? (await this.editor.plan(settingsOf(project))).plan : [];
    const plugins = [...sources, ...pluginsOf(plan)];
    // A plugin announces itself before it answers, so that plugins which start together cause one run.
    await this.requireUp(plugins);
    const versions = await this.versions();
    const isBehind = plugins.some((plugin) => plugin in versions && versions[plugin] !== applied[plugin]);
    if (!isBehind || plan.length === 0) return { applied: { ...applied, ...versions } };
    const pipeline = await this.bus.call(runnerService, 'runProject', {
      project: refOf(project),
      plan,
      trigger: 'upgrade',
      skipOnFail: true,
      sync: { skipCollectors: true },
      idempotencyKey: `upgrade/${id}/${runs}/${hash('sha256', JSON.stringify(versions))}`,
    });
    return { run: { id: pipeline.id, versions, reruns: 0 }, runs: runs + 1 };
  }

  private async follow({ applied }: State, run: UpgradeRun): Promise<Partial<State>> {
    const pipeline = await this.bus.call(runnerService, 'getPipeline', { id: run.id }).catch((error: unknown) => {
      if (error instanceof Failure && error.kind === 'notFound') return undefined;
      throw error;
    });
    switch (followUp(run, pipeline, await this.versions(), Date.now())) {
      case 'wait':
        return {};
      case 'markApplied':
        return { applied: { ...applied, ...run.versions }, run: null };
      case 'startOver':
        return { run: null };
      case 'rerun':
        await this.requireUp(pluginsOf(pipeline?.plan ?? []));
        await this.bus.call(runnerService, 'rerunPipeline', { id: run.id });
        return { run: { ...run, reruns: run.reruns + 1 } };
    }
  }

  private async versions(): Promise<Versions> {
    return versionsOf(await this.directory.list());
  }

  private async requireUp(plugins: string[]): Promise<void> {
    for (const plugin of new Set(plugins)) {
      if (!(await this.bus.isUp(plugin))) throw new Failure('unavailable', `${plugin} is not running`);
    }
  }
}
