import { parse, type Input, type JsonObject, type Output } from '@leadline/contracts';
import { Controller, Inject } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { Connections } from '../../source/connections/connections';
import { hidingSecrets } from '../../source/connections/secrets';
import { patched } from '../../source/forms';
import type { Fields } from '../../source/model';
import type { ToolConnection } from '../fields';
import { withQuickClient, type ToolApi } from '../http/open-client';
import type { RemoteContext, Remote, RemoteApi, RemotePage } from './remote';

export const REMOTE_TOOL = Symbol('RemoteTool');

interface RemoteTool {
  connection: Fields<ToolConnection>;
  api: ToolApi<ToolConnection>;
  remote: Remote<ToolConnection, unknown>;
}

type TestResult = Output<RemoteApi['testDraft']>;
type PageView = Output<RemoteApi['browseScopes']>;

function pageView({ children, nextPageToken = '' }: RemotePage<unknown>, parentId: string | null): PageView {
  return { children: children.map((child) => ({ data: null, ...child, parentId })), nextPageToken };
}

@Controller()
export class RemoteController {
  constructor(
    @Inject(REMOTE_TOOL) private readonly tool: RemoteTool,
    private readonly connections: Connections,
  ) {}

  @MessagePattern('testDraft')
  testDraft({ body }: Input<RemoteApi['testDraft']>): Promise<TestResult> {
    return this.test(patched({}, body));
  }

  @MessagePattern('testConnection')
  async testConnection({ connectionId, body }: Input<RemoteApi['testConnection']>): Promise<TestResult> {
    return this.test(this.connections.merge(await this.connections.get(connectionId), body));
  }

  @MessagePattern('browseScopes')
  async browseScopes({ connectionId, ...request }: Input<RemoteApi['browseScopes']>): Promise<PageView> {
    const fields = await this.connections.reveal(connectionId);
    const page = await this.withClient(fields, (context) => this.tool.remote.browse(context, request));
    return pageView(page, request.groupId ?? null);
  }

  @MessagePattern('searchScopes')
  async searchScopes({ connectionId, ...request }: Input<RemoteApi['searchScopes']>): Promise<PageView> {
    return this.searchDraft({ ...request, body: await this.connections.reveal(connectionId) });
  }

  @MessagePattern('searchDraft')
  async searchDraft({ body, ...request }: Input<RemoteApi['searchDraft']>): Promise<PageView> {
    return pageView(
      await this.withClient(patched({}, body), (context) => this.tool.remote.search(context, request)),
      null,
    );
  }

  private async test(fields: JsonObject): Promise<TestResult> {
    return { success: true, message: await this.withClient(fields, (context) => this.tool.remote.test(context)) };
  }

  private withClient<Result>(
    fields: JsonObject,
    work: (context: RemoteContext<ToolConnection>) => Promise<Result>,
  ): Promise<Result> {
    const connection = parse(this.tool.connection, fields);
    return withQuickClient(this.tool.api, connection, ({ api }) => work({ api, connection })).catch(
      hidingSecrets(this.tool.connection, fields),
    );
  }
}
