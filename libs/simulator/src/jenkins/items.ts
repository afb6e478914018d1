import type { JenkinsBuild, JenkinsJob } from './model';

export interface Container {
  kind: 'root' | 'folder' | 'organisation' | 'multibranch';
  fullName: string;
  children: () => Item[];
}

export interface Project {
  kind: 'freestyle' | 'matrix' | 'pipeline';
  fullName: string;
  repositoryUrl: string;
  isBranch: boolean;
  /** Newest first. */
  builds: JenkinsBuild[];
}

export type Item = Container | Project;

export function nameOf({ fullName }: Item): string {
  return fullName.slice(fullName.lastIndexOf('/') + 1);
}

export function pathOf(fullName: string): string {
  return fullName.replace(/\/?([^/]+)/g, (_, name: string) => `/job/${encodeURIComponent(name)}`);
}

export function rootOf(jobs: JenkinsJob[]): Container {
  return { kind: 'root', fullName: '', children: () => childrenOf('', jobs) };
}

export function itemAt(root: Container, names: string[]): Item | undefined {
  return names.reduce<Item | undefined>(
    (item, name) => (item && 'children' in item ? item.children().find((child) => nameOf(child) === name) : undefined),
    root,
  );
}

/** Folders are not stored. They are derived from the jobs' full names. */
function childrenOf(prefix: string, jobs: JenkinsJob[]): Item[] {
  const inside = jobs.filter(({ fullName }) => fullName.startsWith(prefix));
  const names = new Set(inside.map(({ fullName }) => fullName.slice(prefix.length).replace(/\/.*/s, '')));
  return [...names].sort().flatMap((name): Item | [] => {
    const fullName = prefix + name;
    const job = inside.find((candidate) => candidate.fullName === fullName);
    if (job?.isHidden) return [];
    const isOrganisation = inside.some(
      (one) => one.isInOrganisation && one.fullName.replace(/\/[^/]+$/, '') === fullName,
    );
    return job
      ? itemOf(job)
      : {
          kind: isOrganisation ? 'organisation' : 'folder',
          fullName,
          children: () => childrenOf(`${fullName}/`, inside),
        };
  });
}

function itemOf({ kind, fullName, repositoryUrl, builds }: JenkinsJob): Item {
  if (kind !== 'multibranch') return { kind, fullName, repositoryUrl, isBranch: false, builds: builds.toReversed() };
  const children = (): Project[] =>
    [...new Set(builds.map(({ branch }) => branch))].sort().map((branch) => ({
      kind: 'pipeline',
      fullName: `${fullName}/${branch.replace(/[#%/?[\]\\]/g, encodeURIComponent)}`,
      repositoryUrl,
      isBranch: true,
      builds: builds.filter((build) => build.branch === branch).reverse(),
    }));
  return { kind, fullName, children };
}
