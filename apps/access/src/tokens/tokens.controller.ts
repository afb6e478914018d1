import {
  distinct,
  invalid,
  projectService,
  type AccessApi as Api,
  type ApiToken,
  type Input,
  type Output,
} from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { projectIdOf } from '../grants';
import type { Token } from './token.entity';
import { Tokens } from './tokens';

function viewOf(token: Token, projectNames: Map<number, string>): ApiToken {
  const { id, name, role, projectIds, createdBy, createdAt, expiresAt, lastUsedAt } = token;
  return {
    id,
    name,
    role,
    projects: projectIds?.flatMap((projectId) => projectNames.get(projectId) ?? []) ?? null,
    createdBy,
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
  };
}

@Controller()
export class TokensController {
  constructor(
    private readonly tokens: Tokens,
    private readonly bus: Bus,
  ) {}

  @MessagePattern('createToken')
  async createToken({ caller, body }: Input<Api['createToken']>): Promise<Output<Api['createToken']>> {
    const { name, role, projects, expiresAt } = body;
    const names = new Map<number, string>();
    for (const project of projects ?? []) {
      const id = await projectIdOf(this.bus, project);
      if (id === undefined) throw invalid('projects', `there is no project named "${project}"`);
      names.set(id, project);
    }
    const { token, secret } = await this.tokens.create({
      name,
      role,
      projectIds: projects ? [...names.keys()] : null,
      createdBy: caller?.name ?? '',
      expiresAt: expiresAt ? new Date(expiresAt) : null,
    });
    return { ...viewOf(token, names), token: secret };
  }

  @MessagePattern('listTokens')
  async listTokens(): Promise<ApiToken[]> {
    const tokens = await this.tokens.all();
    const names = await this.projectNamesOf(tokens);
    return tokens.map((token) => viewOf(token, names));
  }

  @MessagePattern('revokeToken')
  async revokeToken({ id }: Input<Api['revokeToken']>): Promise<ApiToken> {
    const token = await this.tokens.revoke(id);
    // It is revoked, whether or not its projects can be named.
    return viewOf(token, await this.projectNamesOf([token]).catch(() => new Map<number, string>()));
  }

  private async projectNamesOf(tokens: Token[]): Promise<Map<number, string>> {
    const ids = distinct(tokens.flatMap(({ projectIds }) => projectIds ?? []));
    const projects = ids.length > 0 ? await this.bus.call(projectService, 'nameProjects', { ids }) : [];
    return new Map(projects.map(({ id, name }) => [id, name]));
  }
}
