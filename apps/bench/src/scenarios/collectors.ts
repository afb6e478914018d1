import { aCompany, serveGitlab, type ServedRequest } from '@leadline/simulator';
import { busyRepository, planFirstSync, requireSynced } from '../data/gitlab';
import { growth, ratioFigure, timed, type Cost, type Figure } from '../figures';
import { runTasks, startCore, startReady, Testbed } from '../testbed/testbed';

const RECORDS = 10_000;
const LATENCY_MS = 50;

interface Times extends Cost {
  bareMs: number;
  requests: ServedRequest[];
}

/** The baseline. One request at a time, as in the sync, where each depends on the answer before it. */
async function replay(requests: ServedRequest[], token: string): Promise<void> {
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
  for (const { method, url, body } of requests) {
    const response = await fetch(url, { method, headers, body: method === 'POST' ? JSON.stringify(body) : null });
    if (!response.ok) throw new Error(`${url.pathname} answered ${response.status}`);
    await response.arrayBuffer();
  }
}

async function measure(testbed: Testbed, size: number): Promise<Times> {
  const gitlab = [busyRepository(1, size)];
  const served: ServedRequest[] = [];
  const collector = await startReady(testbed, 'gitlab');
  const server = await serveGitlab(aCompany({ gitlab }), {
    latencyMs: LATENCY_MS,
    onRequest: (request) => served.push(request),
  });
  try {
    const ms = await runTasks(testbed, await planFirstSync(testbed, server, gitlab));
    const peakMegabytes = collector.megabytes('peak');
    await collector.stop();
    const requests = [...served];
    return { ms, peakMegabytes, requests, bareMs: await timed(() => replay(requests, server.token)) };
  } finally {
    await server.stop();
  }
}

function budget(kind: string, mention: RegExp, { requests }: Times, size: number, limit: number): Figure {
  const made = requests.filter((request) => mention.test(JSON.stringify(request))).length;
  const rate = (made / size) * 1000;
  const work = `Requests for each 1,000 ${kind}`;
  return { work, measured: rate.toFixed(1), goal: `at most ${limit}`, met: rate > 0 && rate <= limit };
}

export function collectors(scale: number): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    const size = Math.ceil((RECORDS * scale) / 10) * 10;
    await startCore(testbed);
    const tenth = await measure(testbed, size / 10);
    await requireSynced(testbed, size / 10);
    const whole = await measure(testbed, size);
    await requireSynced(testbed, size / 10 + size);
    const work = 'First sync of 10,000 merge requests and 10,000 pipelines';
    yield ratioFigure(`${work} at ${LATENCY_MS} ms a request, against a bare client`, whole.ms, whole.bareMs, 1.5);
    yield budget('merge requests', /merge_?request/i, whole, size, 40);
    yield budget('pipelines', /pipeline/i, whole, size, 30);
    yield* growth(work, whole, tenth);
  });
}
