import {
  accessService,
  Failure,
  messageOf,
  plannerService,
  projectService,
  publishedRoutes,
  runnerService,
  type Manifest,
  type PublishedRoute,
} from '@leadline/contracts';
import { log, PluginDirectory } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { RouteTable, type KeyOwner, type RouteMatch } from './route-table';

const MAX_AGE_MS = 2000;

export function noRoute(method: string, path: string): Failure {
  return new Failure('notFound', `There is no route ${method} /api${path}`);
}

/** One plugin's malformed path must not take the others' routes down. */
function servableRoutes({ plugin, routes }: Manifest): PublishedRoute[] {
  try {
    return new RouteTable(routes).routes;
  } catch (error) {
    log.warn({ plugin, problem: messageOf(error) }, "Skipped a plugin's routes, since one has a malformed path");
    return [];
  }
}

/** The core services' routes from their contracts, and the plugins' from their manifests. */
@Injectable()
export class Routes {
  private readonly core = [projectService, plannerService, runnerService, accessService].flatMap(publishedRoutes);
  private table = new RouteTable(this.core);
  private manifests: Manifest[] = [];
  private refreshedAt = 0;

  constructor(private readonly directory: PluginDirectory) {}

  async current(): Promise<RouteTable> {
    this.refreshedAt = Date.now();
    const manifests = await this.directory.list();
    if (manifests !== this.manifests) {
      this.manifests = manifests;
      this.table = new RouteTable([...this.core, ...manifests.flatMap(servableRoutes)]);
    }
    return this.table;
  }

  async find(method: string, path: string): Promise<RouteMatch | undefined> {
    const known = this.table.find(method, path);
    // A known route is served at once; the next request gets whatever has changed.
    if (known && Date.now() - this.refreshedAt > MAX_AGE_MS) this.current().catch(() => undefined);
    return known ?? (await this.current()).find(method, path);
  }

  keyOwnersAbove(path: string): KeyOwner[] {
    return this.table.keyOwnersAbove(path);
  }

  async resolve(method: string, path: string): Promise<RouteMatch> {
    const found = await this.find(method, path);
    if (found) return found;
    const plugin = /^\/plugins\/([^/]+)/.exec(path)?.[1];
    const isUnknownPlugin = plugin && !this.manifests.some((manifest) => manifest.plugin === plugin);
    throw isUnknownPlugin ? new Failure('notFound', `There is no plugin named "${plugin}"`) : noRoute(method, path);
  }
}
