import { z } from 'zod';
import { role } from '../callers';
import { http } from '../endpoint';
import { text } from '../fields';
import { pluginInfo } from '../plugins';

const none = z.object({});
const open = { access: 'public' } as const;
/** `role` is null for a caller who has not signed in. */
const session = z.object({
  role: role.nullable(),
  /** Of a user or a named token. */
  name: z.string().optional(),
  /** The blueprint ids of the projects that an editor may change, unless those are all. */
  editable: z.array(z.int()).optional(),
  /** Set for a caller who has not signed in, if they can do so at `/api/oidc/login`. */
  singleSignOn: z.boolean().optional(),
});
export type Session = z.infer<typeof session>;

/** The routes that the gateway answers by itself. */
const api = {
  health: {
    route: http('GET', '/health', 'Answers 200 while every service that a project needs is ready', open),
    input: none,
    output: z.object({ status: z.literal('ok'), warnings: z.array(z.string()).optional() }),
  },
  ping: {
    route: http('GET', '/ping', 'Answers 200 while the gateway runs', open),
    input: none,
    output: z.object({ status: z.literal('ok') }),
  },
  listPlugins: {
    route: http('GET', '/plugins', 'List plugins', { access: 'viewer' }),
    input: none,
    output: z.array(pluginInfo),
  },
  removePlugin: {
    route: http('DELETE', '/plugins/:pluginName', 'Forget a plugin that is stopped, and that no project uses'),
    input: z.object({ pluginName: z.string() }),
    output: pluginInfo,
  },
  getSession: { route: http('GET', '/session', "Tell the caller's role", open), input: none, output: session },
  signIn: {
    route: http('POST', '/session', 'Exchange a token for a cookie', open),
    input: z.object({ body: z.object({ token: text() }) }),
    output: session,
  },
  signOut: { route: http('DELETE', '/session', 'End the session of the cookie', open), input: none, output: session },
};

export const gatewayService = { name: 'gateway', api };
