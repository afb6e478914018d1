import { Failure, type DeliveryLog as LogView, type Input } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { address as anyAddress, type Address, type WebhookApi as Api, type Receipt } from '../api';
import { Connections } from '../connections/connections';
import { ProjectConnections } from '../connections/project-connections';
import { DeliveryLog } from '../log/delivery-log';
import { deploymentWarnings, mergeDeployment, readDeployment } from '../records/deployments';
import { closeWarnings, issueWarnings, mergeClose, mergeIssue, readIssue } from '../records/issues';
import type { Kind } from '../records/kinds';
import { mergePullRequest, pullRequestWarnings, readPullRequest } from '../records/pull-requests';
import { isRecord } from '../records/reading';
import { Inbox } from './inbox';

const MAX_WARNINGS = 50;

/** What the log calls each kind of delivery. */
const ACTIONS: Partial<Record<string, string>> = {
  putDeployment: 'Deployment',
  putProjectDeployment: 'Deployment',
  putIssue: 'Issue',
  closeIssue: 'Close issue',
  putPullRequest: 'Pull request',
  deleteDeployment: 'Delete deployment',
  deleteIssue: 'Delete issue',
  deletePullRequest: 'Delete pull request',
} satisfies Partial<Record<keyof Api, string>>;

/** What became of a delivery that was stored. */
interface Stored {
  recordId: string;
  warnings?: string[];
}

/** The answer stays small, however much of a body was ignored. */
function receiptOf(all: string[]): Receipt {
  const more = all.length - MAX_WARNINGS;
  const warnings = more > 0 ? [...all.slice(0, MAX_WARNINGS), `And ${more} more`] : all;
  return { success: true, message: 'success', warnings };
}

/** The id in a body that may be refused for any other reason. */
function idIn(body: unknown, field: string): string | null {
  const id = isRecord(body) ? body[field] : null;
  return typeof id === 'string' || typeof id === 'number' ? String(id) : null;
}

@Controller()
export class DeliveriesController {
  constructor(
    private readonly inbox: Inbox,
    private readonly log: DeliveryLog,
    private readonly connections: Connections,
    private readonly projects: ProjectConnections,
  ) {}

  @MessagePattern('putDeployment')
  putDeployment({ body, ...address }: Input<Api['putDeployment']>): Promise<Receipt> {
    return this.receive('putDeployment', address, idIn(body, 'id'), () =>
      this.storeDeployment(address, readDeployment(body)),
    );
  }

  @MessagePattern('putProjectDeployment')
  async putProjectDeployment({ projectName, callerKey, body }: Input<Api['putProjectDeployment']>): Promise<Receipt> {
    const address = await this.projects.addressOf(projectName, callerKey);
    return this.receive('putProjectDeployment', address, idIn(body, 'id'), async () => {
      // Read first, so that a body that is refused changes no project.
      const reading = readDeployment(body);
      const connectionId = address.connectionId ?? (await this.projects.ownOf(projectName));
      return this.storeDeployment({ connectionId }, reading);
    });
  }

  @MessagePattern('putIssue')
  putIssue({ body, ...address }: Input<Api['putIssue']>): Promise<Receipt> {
    return this.receive('putIssue', address, idIn(body, 'issueKey'), async () => {
      const { value, warnings } = readIssue(body);
      const now = new Date().toISOString();
      const state = await this.inbox.put(address, 'issue', value.issueKey, (known) => mergeIssue(known, value, now));
      return { recordId: value.issueKey, warnings: [...issueWarnings(state, value), ...warnings] };
    });
  }

  @MessagePattern('closeIssue')
  closeIssue({ issueKey, ...address }: Input<Api['closeIssue']>): Promise<Receipt> {
    return this.receive('closeIssue', address, issueKey, async () => {
      const now = new Date().toISOString();
      const state = await this.inbox.put(address, 'issue', issueKey, (known) => mergeClose(known, now));
      return { recordId: issueKey, warnings: closeWarnings(state) };
    });
  }

  @MessagePattern('putPullRequest')
  putPullRequest({ body, ...address }: Input<Api['putPullRequest']>): Promise<Receipt> {
    return this.receive('putPullRequest', address, idIn(body, 'id'), async () => {
      const { value, warnings } = readPullRequest(body);
      const state = await this.inbox.put(address, 'pull request', value.id, (known) => mergePullRequest(known, value));
      return { recordId: value.id, warnings: [...pullRequestWarnings(state, value), ...warnings] };
    });
  }

  @MessagePattern('deleteDeployment')
  deleteDeployment({ id, ...address }: Input<Api['deleteDeployment']>): Promise<Receipt> {
    return this.receive('deleteDeployment', address, id, () => this.remove(address, 'deployment', id));
  }

  @MessagePattern('deleteIssue')
  deleteIssue({ issueKey, ...address }: Input<Api['deleteIssue']>): Promise<Receipt> {
    return this.receive('deleteIssue', address, issueKey, () => this.remove(address, 'issue', issueKey));
  }

  @MessagePattern('deletePullRequest')
  deletePullRequest({ id, ...address }: Input<Api['deletePullRequest']>): Promise<Receipt> {
    return this.receive('deletePullRequest', address, id, () => this.remove(address, 'pull request', id));
  }

  @MessagePattern('noteRefusal')
  async noteRefusal({ handler, parameters, callerKey, message }: Input<Api['noteRefusal']>): Promise<void> {
    const { projectName } = parameters;
    const address = projectName
      ? await this.projects.addressOf(projectName, callerKey)
      : anyAddress.safeParse(parameters).data;
    if (address) this.logRefusal(handler, address, null, message);
  }

  @MessagePattern('listDeliveries')
  async listDeliveries({ connectionId }: Input<Api['listDeliveries']>): Promise<LogView> {
    await this.connections.get(connectionId);
    const items = await this.log.list(connectionId);
    return { count: items.length, items };
  }

  /** Stores a delivery, and logs how that went. `sentId` names the record if it is refused. */
  private async receive(
    handler: keyof Api,
    address: Address,
    sentId: string | null,
    store: () => Promise<Stored>,
  ): Promise<Receipt> {
    try {
      const { recordId, warnings: messages = [] } = await store();
      const outcome = messages.length > 0 ? 'warned' : 'accepted';
      this.log.add(address, { outcome, action: ACTIONS[handler] ?? handler, recordId, messages });
      return receiptOf(messages);
    } catch (error) {
      // The text of any other error is not for users, and its sender tries again.
      if (error instanceof Failure) this.logRefusal(handler, address, sentId, error.message);
      throw error;
    }
  }

  private logRefusal(handler: string, address: Address, recordId: string | null, message: string): void {
    this.log.add(address, { outcome: 'refused', action: ACTIONS[handler] ?? handler, recordId, messages: [message] });
  }

  private async remove(address: Address, kind: Kind, recordId: string): Promise<Stored> {
    await this.inbox.remove(address, kind, recordId);
    return { recordId };
  }

  private async storeDeployment(
    address: Address,
    { value, warnings }: ReturnType<typeof readDeployment>,
  ): Promise<Stored> {
    const state = await this.inbox.put(address, 'deployment', value.id, (known) => mergeDeployment(known, value));
    return { recordId: value.id, warnings: [...deploymentWarnings(state, value), ...warnings] };
  }
}
