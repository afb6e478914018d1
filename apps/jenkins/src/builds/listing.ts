import { ignoring, toolTime, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { pathOf } from '../api';
import { item, type Item } from '../job';
import { BRIEF_FIELDS, type BuildQuery } from './schema';

const BUILDS_PER_PAGE = 200;
const BUILDS_PER_SMALL_PAGE = 20;
const BRANCHES_PER_PAGE = 100;
/** For requests that have a smaller one as a fallback. */
const FEW_ATTEMPTS = 2;

export interface ListContext {
  api: ToolClient;
  query: BuildQuery;
}

interface BuildPage {
  start: number;
  records: unknown[];
  isLast: boolean;
  isBrief?: true;
}

export interface ListedJob extends Item {
  /** Absent if Jenkins could not list the job with its builds. */
  newest?: BuildPage;
  /** The oldest build that Jenkins still has. */
  firstBuild: z.infer<typeof firstBuild>;
}

/** The offset and number of the last build that was read. */
export interface Position {
  offset: number;
  number: number;
}

const records = z.array(z.unknown());
const firstBuild = z.object({ number: z.int(), timestamp: toolTime }).nullable().catch(null);
const withBuilds = z.intersection(item, z.object({ allBuilds: records.default([]), firstBuild }));
const withBranches = z.intersection(withBuilds, z.object({ jobs: records.default([]) }));
const numbered = z.object({ number: z.int() });

/**
 * A long list can time out, as Jenkins loads each build from disk. One build that it cannot export also fails the list.
 */
const ignoringFailedList = ignoring('unavailable', 'refused', 'answer');

// `builds` is limited to the newest 100.
function buildsTree(fields: string, start: number, size: number): string {
  return `allBuilds[${fields}]{${start},${start + size}}`;
}

function pageOf(start: number, size: number, builds: unknown[]): BuildPage {
  return { start, records: builds, isLast: builds.length !== size };
}

/** The job itself, or each branch of a multibranch job, with its newest builds. One query fits both. */
export async function* listJobs(
  { api, query }: ListContext,
  fullName: string,
  isFull: boolean,
): AsyncGenerator<ListedJob> {
  const size = isFull ? BUILDS_PER_PAGE : BUILDS_PER_SMALL_PAGE;
  const jobFields = 'fullName,firstBuild[number,timestamp]';
  for (let start = 0; ; start += BRANCHES_PER_PAGE) {
    const read = (fields: string, attempts?: number): Promise<z.infer<typeof withBranches>> =>
      api.read(`${pathOf(fullName)}/api/json`, withBranches, {
        query: { tree: `${fields},jobs[${fields}]{${start},${start + BRANCHES_PER_PAGE}}` },
        attempts,
      });
    const whole = await read(`${jobFields},${buildsTree(query.fields, 0, size)}`, FEW_ATTEMPTS).catch(
      ignoringFailedList,
    );
    const { jobs, ...job } = whole ?? (await read(jobFields));
    const listed = job.kind === 'multibranch' ? api.wellFormed(withBuilds, jobs, fullName) : [job];
    yield* listed.map(({ allBuilds, ...rest }) => ({ ...rest, newest: whole && pageOf(0, size, allBuilds) }));
    if (jobs.length !== BRANCHES_PER_PAGE) return;
  }
}

/** If a page fails, this falls back to small pages, and then to small pages with only the core fields. */
function pageReader({ api, query }: ListContext, job: ListedJob): (start: number) => Promise<BuildPage> {
  const read = async (fields: string, start: number, size: number, attempts?: number): Promise<BuildPage> => {
    const { allBuilds } = await api.read(`${pathOf(job.fullName)}/api/json`, z.object({ allBuilds: records }), {
      query: { tree: buildsTree(fields, start, size) },
      attempts,
    });
    return pageOf(start, size, allBuilds);
  };
  let smallBelow = job.newest ? 0 : 1;
  return async (start) => {
    if (start >= smallBelow) {
      const page = await read(query.fields, start, BUILDS_PER_PAGE, FEW_ATTEMPTS).catch(ignoringFailedList);
      if (page) return page;
      smallBelow = start + BUILDS_PER_PAGE;
    }
    const small = await read(query.fields, start, BUILDS_PER_SMALL_PAGE, FEW_ATTEMPTS).catch(ignoringFailedList);
    return small ?? { ...(await read(BRIEF_FIELDS, start, BUILDS_PER_SMALL_PAGE)), isBrief: true };
  };
}

/**
 * Lists a job's builds, newest first and each once. New and deleted builds shift the offsets, so pages overlap by one
 * build. If the overlap is missing, this steps back.
 */
export async function* listBuilds(
  context: ListContext,
  job: ListedJob,
  from?: Position,
): AsyncGenerator<{ record: unknown; position: Position; isBrief?: true }> {
  const read = pageReader(context, job);
  let last = from?.number ?? Number.MAX_SAFE_INTEGER;
  for (let page = from ? await read(from.offset) : (job.newest ?? (await read(0))); ;) {
    const numbers = page.records.map((record) => numbered.safeParse(record).data?.number);
    if (page.start > 0 && (numbers.length === 0 || (numbers[0] ?? last) < last)) {
      page = await read(Math.max(0, page.start - BUILDS_PER_PAGE + 1));
      continue;
    }
    for (const [index, number] of numbers.entries()) {
      if (number !== undefined && number >= last) continue;
      last = number ?? last;
      const position = { offset: page.start + index, number: last };
      yield { record: page.records[index], position, isBrief: page.isBrief };
    }
    if (page.isLast) return;
    page = await read(page.start + numbers.length - 1);
  }
}
