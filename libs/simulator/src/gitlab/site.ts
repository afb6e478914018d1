import type { RequestHandler } from 'express';
import type { Company, Person, Repository } from '../company/model';
import type { ServerOptions } from '../server/serve';

export type Feature = 'issues' | 'merge_requests' | 'builds' | 'environments' | 'releases' | 'repository';

export interface GitlabOptions extends ServerOptions {
  token?: string;
  /** Answers `/<path>.git/...`, once the token has come as the password. */
  git?: RequestHandler;
  /** The features that are switched off, by project id. Read afresh for each request, as are the options below. */
  disabled?: Record<number, Feature[]>;
  /** The root URL in its links, to simulate a proxy that serves it under another. */
  externalUrl?: string;
  /** 18.3.0 by default. */
  version?: string;
  /** The token's role in every project. Defaults to Reporter, 20. */
  accessLevel?: number;
  /** The scopes that the token reports. */
  scopes?: string[];
  /** Makes the token a fine-grained one that lacks these permissions, each with the paths that need it. */
  lacks?: Record<string, RegExp>;
  /** Leaves out a list's totals however short it is. */
  omitTotals?: boolean;
  /** Refuses each GraphQL query of a project, as a release that lacks its fields does. */
  refuseGraphql?: boolean;
  /** GitLab's own is 250. */
  complexityLimit?: number;
  /** The period is a minute by default. */
  rateLimit?: { requests: number; periodSeconds?: number };
}

/** One GitLab installation. */
export interface Site {
  url: string;
  company: Pick<Company, 'gitlab' | 'now'>;
  options: GitlabOptions;
}

/** A repository as a site hosts it. */
export interface Project {
  repository: Repository;
  webUrl: string;
  has: (feature: Feature) => boolean;
}

/** Whom the tokens belong to. Projects under this login are personal ones. */
export const TOKEN_OWNER: Person = { id: 9000, login: 'reporter', isBot: false };

export const REPORTER = 20;

const NEED_THE_REPOSITORY: Feature[] = ['merge_requests', 'builds', 'environments'];

export function hosted({ url, options }: Site, repository: Repository): Project {
  const disabled = options.disabled?.[repository.id] ?? [];
  const has = (feature: Feature): boolean =>
    !disabled.includes(feature) && !(disabled.includes('repository') && NEED_THE_REPOSITORY.includes(feature));
  return { repository, webUrl: `${options.externalUrl ?? url}/${repository.path}`, has };
}

export function findProject(site: Site, { id, path }: { id?: string; path: string }): Project | undefined {
  const repository = site.company.gitlab.find(
    (candidate) => `${candidate.id}` === id || candidate.path.toLowerCase() === path.toLowerCase(),
  );
  return repository && hosted(site, repository);
}
