import { z } from 'zod';
import { grantFields, limitsNoAdmin } from './callers';
import { Failure, parse } from './errors';
import { cronLine } from './schedule';

function urlOf(protocols: RegExp, example: string): z.ZodString {
  return z.string().regex(protocols, `must be a URL such as ${example}`);
}

const positive = z.coerce.number().positive();
const port = z.coerce.number('must be a port number').int().min(0).max(65_535);

const subnet = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]).refine((range) => !range.endsWith('/0'));
const subnets = z
  .string()
  .transform((list) => list.split(',').map((item) => item.trim()))
  .refine(
    (list) => list.every((item) => subnet.safeParse(item).success),
    'must list addresses or subnets, such as 127.0.0.1,10.0.0.0/8',
  );

function webUrl(example: string): z.ZodURL {
  return z.url({ protocol: /^https?$/, error: `must be a URL such as ${example}` });
}

/** Without a slash at its end, so that a path can follow. */
const publicUrl = webUrl('https://tools.example.com/leadline')
  .transform((url) => new URL(url))
  .refine(
    ({ href, origin, pathname }) => href === origin + pathname && /^(\/[\w.~-]+)*\/?$/.test(pathname),
    'can only have a host and a path of letters, digits, ".", "_", "~" and "-"',
  )
  .transform(({ href }) => href.replace(/\/$/, ''));

/** The client secret goes there, so plain HTTP is only for a provider on this machine. */
const issuer = webUrl('https://login.example.com').refine(
  (url) => /^(https:|http:\/\/(localhost|127(\.\d+){3}|\[::1])(:\d+)?(\/|$))/i.test(url),
  'must begin with https://',
);

const groupRole = z.strictObject({ group: z.string().min(1), ...grantFields }).superRefine(limitsNoAdmin);
export type GroupRole = z.infer<typeof groupRole>;

const groupRoles = z
  .string()
  .transform((json, context): unknown => {
    try {
      return JSON.parse(json);
    } catch {
      context.addIssue('must be JSON such as [{"group": "leads", "role": "admin"}]');
      return z.NEVER;
    }
  })
  .pipe(z.array(groupRole).min(1, 'must give a role to a group'));

const environment = z.object({
  LEADLINE_HOME: z.string().optional(),
  HOST: z.string().default('127.0.0.1'),
  PORT: port.default(8080),
  DATABASE_URL: urlOf(/^postgres(ql)?:\/\//, 'postgres://user:password@host:5432/leadline').optional(),
  NATS_URL: urlOf(/^(nats|tls):\/\//, 'nats://user:password@host:4222').optional(),
  LEADLINE_URL: webUrl('https://leadline.example.com').optional(),
  LEADLINE_PUBLIC_URL: publicUrl.optional(),
  LEADLINE_TOKEN: z.string().optional(),
  LEADLINE_VIEWER_TOKEN: z.string().optional(),
  LEADLINE_OIDC_ISSUER: issuer.optional(),
  LEADLINE_OIDC_CLIENT_ID: z.string().optional(),
  LEADLINE_OIDC_CLIENT_SECRET: z.string().optional(),
  LEADLINE_OIDC_ROLES: groupRoles.optional(),
  LEADLINE_OIDC_GROUPS_CLAIM: z.string().default('groups'),
  LEADLINE_OIDC_SCOPES: z
    .string()
    .regex(/(^| )openid( |$)/, 'must include openid')
    .optional(),
  LEADLINE_TRUSTED_PROXIES: subnets.default([]),
  LEADLINE_ENCRYPTION_KEY: z.string().optional(),
  LEADLINE_PREVIOUS_ENCRYPTION_KEY: z.string().optional(),
  // PostgreSQL's clients do not agree on how to hash other characters.
  LEADLINE_SQL_PASSWORD: z
    .string()
    .regex(/^[ -~]+$/, 'must be printable ASCII')
    .optional(),
  LEADLINE_SQL_PORT: port.positive().optional(),
  LEADLINE_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  LEADLINE_GIT_ROOTS: z.string().optional(),
  LEADLINE_PLUGINS: z
    .string()
    .transform((list) => list.split(',').flatMap((entry) => entry.trim() || []))
    .default([]),
  LEADLINE_TASK_CONCURRENCY: positive.int().max(64).default(4),
  LEADLINE_TASK_LEASE_SECONDS: positive.default(20),
  LEADLINE_TOOL_TIMEOUT_SECONDS: positive.default(60),
  LEADLINE_RUN_RETENTION_DAYS: positive.max(36_500).default(90),
  LEADLINE_PROBE_PORT: z.coerce.number('must be a port number').int().min(1).max(65_535).optional(),
  LEADLINE_PLUGIN_WAIT_SECONDS: positive.default(120),
  LEADLINE_NOTIFY_URL: webUrl('https://hooks.slack.com/services/T0/B0/secret').optional(),
  LEADLINE_NOTIFY_FORMAT: z.enum(['slack', 'json']).default('slack'),
  LEADLINE_NOTIFY_DIGEST: cronLine.optional(),
});

type Values = z.infer<typeof environment>;
export type Environment = Partial<Record<string, string>>;

/** The environment, parsed. A variable that is empty counts as unset. */
export class Settings {
  private readonly values: Values;

  constructor(variables: Environment) {
    this.values = parse(environment, Object.fromEntries(Object.entries(variables).filter(([, value]) => value)));
  }

  get<Name extends keyof Values>(name: Name): Values[Name] {
    return this.values[name];
  }

  /** The path of `LEADLINE_PUBLIC_URL`, such as `/leadline`. Empty at the root of a host. */
  get basePath(): string {
    return new URL(this.values.LEADLINE_PUBLIC_URL ?? 'http://localhost').pathname.replace(/\/$/, '');
  }

  require<Name extends keyof Values>(name: Name): NonNullable<Values[Name]> {
    const value = this.values[name];
    if (value == null) throw new Failure('invalid', `${name} must be set`);
    return value;
  }
}
