import { Failure, messageOf, type Settings, type SignOnChecks } from '@leadline/contracts';
import type { ClientAuth, Configuration } from 'openid-client';

const TIMEOUT_SECONDS = 10;

export interface User {
  name: string;
  groups: string[];
}

type Claims = Record<string, unknown> & { sub: string };

/** Some providers give a single group as text. */
function userOf(claims: Claims, groupsClaim: string): User {
  const name = [claims.email, claims.preferred_username].find((value) => typeof value === 'string' && value);
  return {
    // Users can often choose their names, but not their id.
    name: typeof name === 'string' ? `${name} (${claims.sub})` : claims.sub,
    groups: [claims[groupsClaim]].flat().filter((group) => typeof group === 'string'),
  };
}

/** The library keeps the provider's own reason apart from its message. */
function reasonOf(error: unknown): string {
  const { error: code, error_description: description, cause } = Object(error) as Record<string, unknown>;
  const details = [code, description, cause instanceof Error && cause.message];
  return [messageOf(error), ...details.filter((detail) => typeof detail === 'string')].join(': ');
}

/** An OpenID Connect provider. It is first asked at a sign-in, so that Leadline starts while it is down. */
export class Provider {
  private readonly issuer: URL;
  private readonly clientId: string;
  private readonly clientSecret: string;
  private configuration?: Configuration;

  constructor(private readonly settings: Settings) {
    this.issuer = new URL(settings.require('LEADLINE_OIDC_ISSUER'));
    this.clientId = settings.require('LEADLINE_OIDC_CLIENT_ID');
    this.clientSecret = settings.require('LEADLINE_OIDC_CLIENT_SECRET');
  }

  async begin(redirectUri: string): Promise<{ url: string; checks: SignOnChecks }> {
    const oidc = await import('openid-client');
    const configuration = await this.discover();
    const checks = { state: oidc.randomState(), nonce: oidc.randomNonce(), verifier: oidc.randomPKCECodeVerifier() };
    // A provider may refuse a scope that it does not know.
    const hasGroups = configuration.serverMetadata().scopes_supported?.includes('groups');
    const url = oidc.buildAuthorizationUrl(configuration, {
      redirect_uri: redirectUri,
      scope: this.settings.get('LEADLINE_OIDC_SCOPES') ?? `openid profile email${hasGroups ? ' groups' : ''}`,
      state: checks.state,
      nonce: checks.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(checks.verifier),
      code_challenge_method: 'S256',
    });
    return { url: url.href, checks };
  }

  /** The provider's tokens are not kept, since its access token may open more than the user's profile. */
  async finish(callbackUrl: string, { state, nonce, verifier }: SignOnChecks): Promise<User> {
    const oidc = await import('openid-client');
    const configuration = await this.discover();
    const groupsClaim = this.settings.get('LEADLINE_OIDC_GROUPS_CLAIM');
    try {
      const expected = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
      const tokens = await oidc.authorizationCodeGrant(configuration, new URL(callbackUrl), expected);
      const claims = tokens.claims();
      if (!claims) throw new Error('The answer has no ID token');
      const needsProfile = !(groupsClaim in claims) && configuration.serverMetadata().userinfo_endpoint;
      const profile = needsProfile ? await oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub) : {};
      return userOf({ ...profile, ...claims }, groupsClaim);
    } catch (error) {
      throw new Failure('unauthorized', `The sign-in at ${this.issuer.host} failed: ${reasonOf(error)}`);
    }
  }

  private async discover(): Promise<Configuration> {
    const oidc = await import('openid-client');
    // In the body unless the provider rules that out, since some, such as Gitea, do not decode the header as they should.
    const authenticate: ClientAuth = (server, ...request) => {
      const takesBody = server.token_endpoint_auth_methods_supported?.includes('client_secret_post') ?? true;
      (takesBody ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(this.clientSecret)(server, ...request);
    };
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- marked so only to stand out; the setting allows HTTP on loopback alone
    const overHttp = this.issuer.protocol === 'http:' ? [oidc.allowInsecureRequests] : [];
    const options = { timeout: TIMEOUT_SECONDS, execute: [...overHttp, oidc.enableNonRepudiationChecks] };
    this.configuration ??= await oidc
      .discovery(this.issuer, this.clientId, undefined, authenticate, options)
      .catch((error: unknown) => {
        throw new Failure('unavailable', `Cannot read the provider at LEADLINE_OIDC_ISSUER: ${reasonOf(error)}`);
      });
    return this.configuration;
  }
}
