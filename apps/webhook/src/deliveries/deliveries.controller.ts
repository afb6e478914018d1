import type { Input } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { Address, WebhookApi as Api, Receipt } from '../api';
import { ProjectConnections } from '../connections/project-connections';
import { deploymentWarnings, mergeDeployment, readDeployment } from '../records/deployments';
import { closeWarnings, issueWarnings, mergeClose, mergeIssue, readIssue } from '../records/issues';
import { mergePullRequest, pullRequestWarnings, readPullRequest } from '../records/pull-requests';
import { Inbox } from './inbox';

const MAX_WARNINGS = 50;

/** The answer stays small, however much of a body was ignored. */
function receiptOf(all: string[] = []): Receipt {
  const more = all.length - MAX_WARNINGS;
  const warnings = more > 0 ? [...all.slice(0, MAX_WARNINGS), `And ${more} more`] : all;
  return { success: true, message: 'success', warnings };
}

@Controller()
export class DeliveriesController {
  constructor(
    private readonly inbox: Inbox,
    private readonly projects: ProjectConnections,
  ) {}

  @MessagePattern('putDeployment')
  putDeployment({ body, ...address }: Input<Api['putDeployment']>): Promise<Receipt> {
    return this.storeDeployment(address, readDeployment(body));
  }

  @MessagePattern('putProjectDeployment')
  async putProjectDeployment({ projectName, callerKey, body }: Input<Api['putProjectDeployment']>): Promise<Receipt> {
    // Read first, so that a body that is refused changes no project.
    const reading = readDeployment(body);
    const connectionId = await (callerKey
      ? this.projects.ofKey(projectName, callerKey)
      : this.projects.ownOf(projectName));
    return this.storeDeployment({ connectionId }, reading);
  }

  @MessagePattern('putIssue')
  async putIssue({ body, ...address }: Input<Api['putIssue']>): Promise<Receipt> {
    const { value, warnings } = readIssue(body);
    const now = new Date().toISOString();
    const state = await this.inbox.put(address, 'issue', value.issueKey, (known) => mergeIssue(known, value, now));
    return receiptOf([...issueWarnings(state, value), ...warnings]);
  }

  @MessagePattern('closeIssue')
  async closeIssue({ issueKey, ...address }: Input<Api['closeIssue']>): Promise<Receipt> {
    const now = new Date().toISOString();
    return receiptOf(
      closeWarnings(await this.inbox.put(address, 'issue', issueKey, (known) => mergeClose(known, now))),
    );
  }

  @MessagePattern('putPullRequest')
  async putPullRequest({ body, ...address }: Input<Api['putPullRequest']>): Promise<Receipt> {
    const { value, warnings } = readPullRequest(body);
    const state = await this.inbox.put(address, 'pull request', value.id, (known) => mergePullRequest(known, value));
    return receiptOf([...pullRequestWarnings(state, value), ...warnings]);
  }

  @MessagePattern('deleteDeployment')
  async deleteDeployment({ id, ...address }: Input<Api['deleteDeployment']>): Promise<Receipt> {
    await this.inbox.remove(address, 'deployment', id);
    return receiptOf();
  }

  @MessagePattern('deleteIssue')
  async deleteIssue({ issueKey, ...address }: Input<Api['deleteIssue']>): Promise<Receipt> {
    await this.inbox.remove(address, 'issue', issueKey);
    return receiptOf();
  }

  @MessagePattern('deletePullRequest')
  async deletePullRequest({ id, ...address }: Input<Api['deletePullRequest']>): Promise<Receipt> {
    await this.inbox.remove(address, 'pull request', id);
    return receiptOf();
  }

  private async storeDeployment(
    address: Address,
    { value, warnings }: ReturnType<typeof readDeployment>,
  ): Promise<Receipt> {
    const state = await this.inbox.put(address, 'deployment', value.id, (known) => mergeDeployment(known, value));
    return receiptOf([...deploymentWarnings(state, value), ...warnings]);
  }
}
