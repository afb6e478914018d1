import { ignoring, isToolError, toolKey, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { pathOf } from '../api';
import { stage, treeStage, type Build, type Stage } from '../builds/schema';

/** The paths of the Pipeline Graph View plugin: from version 777, and in versions 520 to 776. */
const TREE_PATHS = ['stages/tree', 'pipeline-overview/tree'];

const stageTree = z.object({ data: z.object({ stages: z.array(z.unknown()) }) });
const describedRun = z.object({ id: toolKey, stages: z.array(z.unknown()) });
type DescribedRun = z.infer<typeof describedRun>;

/** Reads Pipeline stages during one sync: from Pipeline Graph View if Jenkins has it, and else from `wfapi`. */
export class StageReader {
  /** False once Jenkins has turned out to have neither plugin. */
  isAvailable = true;
  private treePaths = TREE_PATHS;
  private first?: Promise<unknown>;
  private newest?: { job: string; runs: Promise<DescribedRun[] | undefined> };

  constructor(private readonly api: ToolClient) {}

  /** Undefined without a plugin, and for a build that has just been deleted. */
  async stagesOf(build: Build): Promise<Stage[] | undefined> {
    // The first request detects which plugin is installed, so the others wait for it.
    if (this.first) await this.first;
    const stages = this.read(build);
    this.first ??= stages.catch(() => undefined);
    return stages;
  }

  private async read(build: Build): Promise<Stage[] | undefined> {
    const candidates = this.treePaths;
    for (const candidate of candidates) {
      const path = `${pathOf(build.job)}/${build.number}/${candidate}`;
      try {
        const tree = await this.api.read(path, stageTree);
        this.treePaths = [candidate];
        return this.api.wellFormed(treeStage, tree.data.stages, path);
      } catch (error) {
        if (isToolError(error, 'notFound')) continue;
        // The other plugin may still read a build that this one fails on.
        const stages = isToolError(error, 'unavailable', 'refused', 'answer') && (await this.described(build));
        if (!stages) throw error;
        return stages;
      }
    }
    // A 404 from a path that has served another build means that this one is gone.
    if (candidates.length === 1 || !this.isAvailable) return undefined;
    // This throws if the job was deleted, because the 404s above then do not mean that the plugin is missing.
    const stages = await this.fromWfapi(build);
    this.treePaths = [];
    return stages;
  }

  /** A job's newest ten builds take one request, and each other build one more. */
  private async fromWfapi(build: Build): Promise<Stage[] | undefined> {
    const { job, number } = build;
    if (this.newest?.job !== job) this.newest = { job, runs: this.newestRuns(job) };
    const runs = await this.newest.runs;
    if (!runs) return undefined;
    const run = runs.find(({ id }) => id === String(number));
    return run ? this.api.wellFormed(stage, run.stages, `${job} #${number}`) : this.described(build);
  }

  private async described({ job, number }: Build): Promise<Stage[] | undefined> {
    const path = `${pathOf(job)}/${number}/wfapi/describe`;
    const run = await this.api.read(path, describedRun).catch(ignoring('notFound'));
    return run && this.api.wellFormed(stage, run.stages, path);
  }

  private async newestRuns(job: string): Promise<DescribedRun[] | undefined> {
    try {
      return await this.api.read(`${pathOf(job)}/wfapi/runs`, z.array(describedRun));
    } catch (error) {
      // One broken build fails the whole list, so each is then asked for alone.
      if (isToolError(error, 'unavailable', 'refused', 'answer')) return [];
      ignoring('notFound')(error);
    }
    // A 404 means no plugin only if the job is still there. This throws if it is not.
    await this.api.send(`${pathOf(job)}/api/json`, { query: { tree: 'name' } });
    this.isAvailable = false;
    return undefined;
  }
}
