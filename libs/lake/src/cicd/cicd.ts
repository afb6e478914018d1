import type { Store } from '@leadline/database';
import {
  cicdDeploymentCommits,
  cicdDeployments,
  cicdPipelineCommits,
  cicdPipelines,
  cicdTasks,
  type Checkout,
  type CicdPipelineRow,
  type CicdTaskRow,
  type DeploymentRow,
} from './tables';

export interface Deployment extends DeploymentRow {
  commits: Checkout[];
}

export interface CicdPipeline extends CicdPipelineRow {
  tasks: Omit<CicdTaskRow, 'pipelineId' | 'cicdScopeId'>[];
  commits: Checkout[];
  /** Those of its jobs that are deployments under the scope's rules. */
  deployments: Deployment[];
}

const NO_TRIGGER = { parentId: null, triggerName: null, event: null, isForPullRequest: null };
const NO_PIPELINE = { cicdPipelineId: null, isEnvironmentInferred: null };

const DELETE_JOBS = `
  with tasks as (delete from cicd_tasks where pipeline_id = any($1) returning id)
  delete from cicd_deployments where origin = 'JOB' and cicd_task_id = any(array(select id from tasks))`;

export class Cicd {
  constructor(private readonly store: Store) {}

  /** Each pipeline replaces what was stored of it, including the deployments that were derived from its jobs. */
  savePipelines(pipelines: CicdPipeline[]): Promise<void> {
    const ids = pipelines.map(({ id }) => id);
    return this.store.transaction(async (transaction) => {
      await transaction.query(DELETE_JOBS, [ids]);
      await transaction.query('delete from cicd_pipeline_commits where pipeline_id = any($1)', [ids]);
      await transaction.upsert(
        cicdPipelines,
        pipelines.map(({ tasks, commits, deployments, ...row }) => ({ ...NO_TRIGGER, ...row })),
      );
      await transaction.upsert(
        cicdTasks,
        pipelines.flatMap(({ id, cicdScopeId, tasks }) =>
          tasks.map((task) => ({ ...task, pipelineId: id, cicdScopeId })),
        ),
      );
      await transaction.upsert(
        cicdPipelineCommits,
        pipelines.flatMap(({ id, commits }) => commits.map((commit) => ({ ...commit, pipelineId: id }))),
      );
      await new Cicd(transaction).saveDeployments(pipelines.flatMap(({ deployments }) => deployments));
    });
  }

  removePipelines(ids: string[]): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await transaction.query(DELETE_JOBS, [ids]);
      await transaction.query('delete from cicd_pipelines where id = any($1)', [ids]);
    });
  }

  saveDeployments(deployments: Deployment[]): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await transaction.upsert(
        cicdDeployments,
        deployments.map((deployment) => ({ ...NO_PIPELINE, ...deployment })),
      );
      await transaction.query('delete from cicd_deployment_commits where cicd_deployment_id = any($1)', [
        deployments.map(({ id }) => id),
      ]);
      await transaction.upsert(
        cicdDeploymentCommits,
        deployments.flatMap(({ id, commits }) => commits.map((commit) => ({ ...commit, cicdDeploymentId: id }))),
      );
    });
  }

  async removeDeployments(ids: string[]): Promise<void> {
    await this.store.query('delete from cicd_deployments where id = any($1)', [ids]);
  }

  /** Makes these the only deployments of a scope. */
  replaceDeployments(cicdScopeId: string, deployments: Deployment[]): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await transaction.query('delete from cicd_deployments where cicd_scope_id = $1 and id <> all($2)', [
        cicdScopeId,
        deployments.map(({ id }) => id),
      ]);
      await new Cicd(transaction).saveDeployments(deployments);
    });
  }
}
