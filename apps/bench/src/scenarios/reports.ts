import { doraService } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { doraSchema } from '@leadline/dora';
import { REQUESTS_PER_DEPLOYMENT } from '../data/large-project';
import { seedResults } from '../data/results';
import { under, type Figure } from '../figure';
import { Rig } from '../rig/rig';
import { percentile, sample } from '../timing';

const SAMPLES = 40;
const YEAR_MS = 365 * 86_400_000;

export function reports(scale: number): AsyncIterable<Figure> {
  return Rig.use(async function* (rig) {
    await rig.up();
    const [projects, deployments] = [Math.ceil(200 * scale), Math.ceil(20_000 * scale)];
    const dora = await Database.open(rig.environment.DATABASE_URL ?? '', doraSchema);
    await seedResults(rig, dora, 'large', deployments);
    // The others deploy once a day.
    for (let team = 1; team < projects; team++) await seedResults(rig, dora, `team-${team}`, 360);
    await dora.close();

    const reportTimes = await sample(SAMPLES, async () => {
      const from = new Date(Date.now() - YEAR_MS).toISOString();
      const { leadTime } = await rig.api.call(doraService, 'getReport', { name: 'large', from });
      if (leadTime.changes !== deployments * REQUESTS_PER_DEPLOYMENT) throw new Error('The report lacks changes');
    });
    yield under("The large project's report for a year, p95", percentile(reportTimes, 0.95), 100);

    const overviewTimes = await sample(SAMPLES, async () => {
      const overview = await rig.api.call(doraService, 'getOverview', { pageSize: projects });
      const measured = overview.projects.filter(({ metrics }) => metrics.leadTime.changes > 0);
      if (measured.length !== projects) throw new Error('The overview lacks projects');
    });
    yield under(
      'An overview of 200 projects for 90 days, that one included, p95',
      percentile(overviewTimes, 0.95),
      200,
    );
  });
}
