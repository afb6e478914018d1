import { z } from 'zod';
import { caller, grantFields, identity, limitsNoAdmin, role } from '../callers';
import { http } from '../endpoint';
import { id, instant, isoTime, name, nothing, paging } from '../fields';

/** How long a session lasts that was opened with a token. */
export const SESSION_MS = 30 * 24 * 3_600_000;

export type SecretKind = 'token' | 'session' | 'link';

/** Each secret of the access service says what it is, so that no other token or key is sent there to be checked. */
export function secretKindOf(secret: string): SecretKind | undefined {
  return /^leadline_(token|session|link)_[\da-f]{64}$/.exec(secret)?.[1] as SecretKind | undefined;
}

const byId = z.object({ id });
const secret = z.string();

const apiToken = z.object({
  id: z.int(),
  name: z.string(),
  role,
  /** Null for all. A project that has been deleted is left out. */
  projects: z.array(z.string()).nullable(),
  createdBy: z.string(),
  createdAt: isoTime,
  expiresAt: isoTime.nullable(),
  /** To the minute. */
  lastUsedAt: isoTime.nullable(),
});
export type ApiToken = z.infer<typeof apiToken>;

/** With one of the two tokens in the settings or a sign-in link, with a named token, or by single sign-on. */
const signInMethod = z.enum(['setting', 'token', 'oidc']);
export type SignInMethod = z.infer<typeof signInMethod>;

const storedSession = z.object({
  id: z.int(),
  name: z.string(),
  role,
  method: signInMethod,
  createdAt: isoTime,
  expiresAt: isoTime,
});
export type StoredSession = z.infer<typeof storedSession>;

const signedIn = z.object({ identity, method: signInMethod });
const openedSession = signedIn.extend({ secret, expiresAt: isoTime });
export type OpenedSession = z.infer<typeof openedSession>;

/** What the browser keeps while it is at the provider. */
export const signOnChecks = z.object({ state: z.string(), nonce: z.string(), verifier: z.string() });
export type SignOnChecks = z.infer<typeof signOnChecks>;

/** Why a single sign-on failed, as the sign-in page is told. */
export type SignOnProblem = 'noRole' | 'refused' | 'expired' | 'unavailable';

export const auditEntry = z.object({
  id: z.uuid(),
  at: isoTime,
  actor: z.string(),
  role,
  /** The route's summary, such as "Change a connection". */
  action: z.string(),
  method: z.string(),
  path: z.string(),
  /** The name of what was made, changed or deleted, if it has one. */
  target: z.string().nullable(),
  /** The names of the fields that were sent. No value is kept. */
  fields: z.array(z.string()),
});
export type AuditEntry = z.infer<typeof auditEntry>;

/** For requests that wait for the provider. */
const timeoutMs = 45_000;

const api = {
  createToken: {
    route: http('POST', '/tokens', 'Create an API token', { status: 201 }),
    input: z.object({
      caller,
      body: z.strictObject({ name, ...grantFields, expiresAt: instant.nullish() }).superRefine(limitsNoAdmin),
    }),
    output: apiToken.extend({ token: z.string().meta({ description: 'Shown only this once.' }) }),
  },
  listTokens: {
    route: http('GET', '/tokens', 'List API tokens'),
    input: z.object({}),
    output: z.array(apiToken),
  },
  revokeToken: {
    route: http('DELETE', '/tokens/:id', 'Revoke an API token and its sessions'),
    input: byId,
    output: apiToken,
  },
  listSessions: {
    route: http('GET', '/sessions', 'List sessions, newest first'),
    input: z.object(paging),
    output: z.object({ count: z.int(), items: z.array(storedSession) }),
  },
  revokeSession: { route: http('DELETE', '/sessions/:id', 'End a session'), input: byId, output: storedSession },
  createLink: {
    route: http('POST', '/sign-in-links', 'Create a link that signs in as the admin, once', { status: 201 }),
    input: z.object({ caller }),
    output: z.object({ token: z.string(), expiresAt: isoTime }),
  },
  listAudit: {
    route: http('GET', '/audit', 'List who changed what, newest first'),
    input: z.object(paging),
    output: z.object({ count: z.int(), items: z.array(auditEntry) }),
  },

  /** Of a named token or a session. Null if it is unknown, revoked or expired. */
  authenticate: { input: z.object({ secret }), output: signedIn.nullable() },
  /** Exchanges a named token or a link for a session. A link is used up. */
  signIn: { input: z.object({ secret }), output: openedSession.nullable() },
  /** For a caller whose token from the settings the gateway has checked. */
  openSession: { input: z.object({ role }), output: openedSession },
  signOut: { input: z.object({ secret }), output: nothing },
  record: { input: auditEntry, output: nothing, timeoutMs: 3000 },

  hasSignOn: { input: z.object({}), output: z.boolean(), timeoutMs: 2000 },
  beginSignOn: {
    input: z.object({ redirectUri: z.string() }),
    output: z.object({ url: z.string(), checks: signOnChecks }),
    timeoutMs,
  },
  /** Fails as `forbidden` for a user without a role, and as `unauthorized` if the provider's answer is refused. */
  finishSignOn: {
    input: z.object({ callbackUrl: z.string(), checks: signOnChecks }),
    output: openedSession,
    timeoutMs,
  },
};

export const accessService = { name: 'access', api };
export type AccessApi = typeof api;

/** The holder of `LEADLINE_TOKEN` or `LEADLINE_VIEWER_TOKEN`. */
export function identityOfSetting(held: z.infer<typeof role>): z.infer<typeof identity> {
  return held === 'admin'
    ? { name: 'LEADLINE_TOKEN', role: held, readable: null, editable: null }
    : { name: 'LEADLINE_VIEWER_TOKEN', role: 'viewer', readable: null, editable: [] };
}
