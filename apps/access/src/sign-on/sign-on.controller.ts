import {
  Failure,
  listed,
  Settings,
  type AccessApi as Api,
  type GroupRole,
  type Input,
  type OpenedSession,
  type Output,
} from '@leadline/contracts';
import { Bus, log } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { identityWith, projectIdOf, type Grant } from '../grants';
import { Sessions } from '../sessions/sessions';
import { Provider } from './provider';

/** Any of these asks for single sign-on, and then all are needed. */
const SETTINGS = [
  'LEADLINE_OIDC_ISSUER',
  'LEADLINE_OIDC_CLIENT_ID',
  'LEADLINE_OIDC_CLIENT_SECRET',
  'LEADLINE_OIDC_ROLES',
] as const;

interface SignOn {
  provider: Provider;
  roles: GroupRole[];
}

@Controller()
export class SignOnController {
  private readonly signOn?: SignOn;

  constructor(
    private readonly sessions: Sessions,
    private readonly bus: Bus,
    settings: Settings,
  ) {
    if (SETTINGS.some((name) => settings.get(name))) {
      this.signOn = { provider: new Provider(settings), roles: settings.require('LEADLINE_OIDC_ROLES') };
    }
  }

  @MessagePattern('hasSignOn')
  hasSignOn(): boolean {
    return this.signOn !== undefined;
  }

  @MessagePattern('beginSignOn')
  beginSignOn({ redirectUri }: Input<Api['beginSignOn']>): Promise<Output<Api['beginSignOn']>> {
    return this.configured.provider.begin(redirectUri);
  }

  @MessagePattern('finishSignOn')
  async finishSignOn({ callbackUrl, checks }: Input<Api['finishSignOn']>): Promise<OpenedSession> {
    const { provider, roles } = this.configured;
    const { name, groups } = await provider.finish(callbackUrl, checks);
    const matching = roles.filter(({ group }) => groups.includes(group));
    if (matching.length === 0) {
      const held = groups.length > 0 ? `their groups are ${listed(groups)}` : 'the provider named no group';
      throw new Failure('forbidden', `LEADLINE_OIDC_ROLES gives ${name} no role: ${held}`);
    }
    const grants = await Promise.all(matching.map((groupRole) => this.grantOf(groupRole)));
    return this.sessions.open('oidc', identityWith(name, grants));
  }

  private get configured(): SignOn {
    if (!this.signOn) throw new Failure('notFound', 'Single sign-on is not set up');
    return this.signOn;
  }

  private async grantOf({ role, projects }: GroupRole): Promise<Grant> {
    if (!projects) return { role, projectIds: null };
    const ids = await Promise.all(projects.map((name) => projectIdOf(this.bus, name)));
    const unknown = projects.filter((_, index) => ids[index] === undefined);
    if (unknown.length > 0) log.warn({ projects: unknown }, 'LEADLINE_OIDC_ROLES names projects that do not exist');
    return { role, projectIds: ids.filter((id) => id !== undefined) };
  }
}
