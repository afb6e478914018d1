import { aCompany, serveGitlab, type GitlabServer } from '@leadline/simulator';
import { busyRepository, planFirstSync, requireSynced } from '../data/gitlab';
import { duration, type Figure } from '../figures';
import { runTasks, startCore, startReady, Testbed } from '../testbed/testbed';

const SCOPES = 40;
const RECORDS_PER_SCOPE = 3;
const LATENCY_MS = 300;
const TASKS_PER_REPLICA = 2;
const MIN_EFFICIENCY = 0.8;

function speedUp(count: number, ms: number, aloneMs: number): Figure {
  const efficiency = aloneMs / ms / count;
  return {
    work: `${SCOPES} scopes at ${LATENCY_MS} ms a request: ${count} replicas against 1, each with ${TASKS_PER_REPLICA} tasks at a time`,
    measured: `${duration(ms)} against ${duration(aloneMs)}: ${Math.round(efficiency * 100)}% of linear`,
    goal: `at least ${MIN_EFFICIENCY * 100}%`,
    met: efficiency >= MIN_EFFICIENCY,
  };
}

export function replicas(scale: number): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    const scopes = Math.ceil(SCOPES * scale);
    const gitlab = Array.from({ length: scopes }, (_, index) => busyRepository(index + 1, RECORDS_PER_SCOPE));
    await startCore(testbed);
    const company = aCompany({ gitlab });
    const [instant, slow] = await Promise.all([serveGitlab(company), serveGitlab(company, { latencyMs: LATENCY_MS })]);
    let running = 0;
    let syncs = 0;
    const sync = async (server: GitlabServer): Promise<number> => {
      const ms = await runTasks(testbed, await planFirstSync(testbed, server, gitlab));
      await requireSynced(testbed, ++syncs * scopes * RECORDS_PER_SCOPE);
      return ms;
    };
    const syncOn = async (count: number): Promise<number> => {
      const settings = { LEADLINE_TASK_CONCURRENCY: String(TASKS_PER_REPLICA) };
      for (; running < count; running++) await startReady(testbed, 'gitlab', settings);
      // Warms up the new replicas.
      await sync(instant);
      return sync(slow);
    };
    try {
      const aloneMs = await syncOn(1);
      for (const count of [2, 4]) yield speedUp(count, await syncOn(count), aloneMs);
    } finally {
      await Promise.all([instant.stop(), slow.stop()]);
    }
  });
}
