import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Failure, messageOf } from '@leadline/contracts';
import type { Service } from '@leadline/messaging';

/** `apps` in the source, and `dist/apps` in a build. */
const APPS = path.resolve(__dirname, '../../..');

const load = createRequire(__filename);

/** Every app that has the tag `type:plugin`. */
export function builtInPlugins(): Service[] {
  return readdirSync(APPS)
    .filter((app) => tagsOf(app).includes('type:plugin'))
    .flatMap((app) => servicesIn(load(path.join(APPS, app, 'src/index'))));
}

/** The plugins of the packages or paths in `LEADLINE_PLUGINS`. None may have the name of another service. */
export function externalPlugins(entries: string[], otherServices: { name: string }[]): Service[] {
  const names = new Set(otherServices.map(({ name }) => name));
  return entries.flatMap((entry) => {
    const plugins = servicesIn(loadEntry(entry));
    if (plugins.length === 0) {
      throw badEntry(entry, 'exports no plugin. Export what defineTool, defineSource or defineMetric returns.');
    }
    for (const { name } of plugins) {
      if (names.has(name)) throw badEntry(entry, `has a plugin named "${name}", and another service has that name.`);
      names.add(name);
    }
    return plugins;
  });
}

function tagsOf(app: string): string[] {
  const file = path.join(APPS, app, 'project.json');
  return existsSync(file) ? ((JSON.parse(readFileSync(file, 'utf8')) as { tags?: string[] }).tags ?? []) : [];
}

function loadEntry(entry: string): unknown {
  const file = resolveEntry(entry);
  try {
    return load(file);
  } catch (error) {
    throw badEntry(entry, `failed to load: ${messageOf(error)}`);
  }
}

function resolveEntry(entry: string): string {
  try {
    return load.resolve(entry.startsWith('.') ? path.join(process.cwd(), entry) : entry, {
      paths: [process.cwd(), __dirname],
    });
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    const advice = `Give the path of a built plugin, or a package that is installed in ${process.cwd()} or beside Leadline.`;
    throw badEntry(entry, `was not found (${cause ?? ''}). ${advice}`);
  }
}

/** A module may be a plugin itself, or export one under several names. */
function servicesIn(exported: unknown): Service[] {
  return [...new Set([exported, ...Object.values((exported ?? {}) as Record<string, unknown>)])].filter(isService);
}

/** By shape, since a plugin may have its own copy of the SDK. */
function isService(value: unknown): value is Service {
  const { name, api, start } = (value ?? {}) as Partial<Service>;
  return typeof name === 'string' && typeof api === 'object' && typeof start === 'function';
}

function badEntry(entry: string, problem: string): Failure {
  return new Failure('invalid', `LEADLINE_PLUGINS: "${entry}" ${problem}`);
}
