import { doraService } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { doraSchema } from '@leadline/dora';
import { REQUESTS_PER_DEPLOYMENT } from '../data/large-project';
import { REPOSITORIES, seedResults } from '../data/results';
import { percentile, sample, timeFigure, type Figure } from '../figures';
import { Testbed } from '../testbed/testbed';

const SAMPLES = 40;
const YEAR_MS = 365 * 86_400_000;

export function reports(scale: number): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    await testbed.up();
    const [projects, deployments] = [Math.ceil(200 * scale), Math.ceil(20_000 * scale)];
    const dora = await Database.open(testbed.environment.DATABASE_URL ?? '', doraSchema);
    await seedResults(testbed, dora, 'large', deployments);
    // The others deploy once a day.
    for (let team = 1; team < projects; team++) await seedResults(testbed, dora, `team-${team}`, 360);
    await dora.close();

    const reportTimes = await sample(SAMPLES, async () => {
      const from = new Date(Date.now() - YEAR_MS).toISOString();
      const { leadTime, series } = await testbed.api.call(doraService, 'getReport', { name: 'large', from });
      if (leadTime.changes !== deployments * REQUESTS_PER_DEPLOYMENT) throw new Error('The report lacks changes');
      if (!series.some(({ stages }) => stages)) throw new Error('The series lacks its stages');
    });
    yield timeFigure("The large project's report for a year, p95", percentile(reportTimes, 0.95), 100);

    const groupedTimes = await sample(SAMPLES, async () => {
      const from = new Date(Date.now() - YEAR_MS).toISOString();
      const { groups } = await testbed.api.call(doraService, 'getReport', {
        name: 'large',
        from,
        groupBy: 'repository',
      });
      if (groups?.length !== REPOSITORIES) throw new Error('The report lacks groups');
    });
    yield timeFigure(`The same by its ${REPOSITORIES} repositories, p95`, percentile(groupedTimes, 0.95), 100);

    const overviewTimes = await sample(SAMPLES, async () => {
      const overview = await testbed.api.call(doraService, 'getOverview', { pageSize: projects });
      const measured = overview.projects.filter(({ metrics }) => metrics.leadTime.changes > 0);
      if (measured.length !== projects) throw new Error('The overview lacks projects');
      if (overview.totals.leadTime.previous === null) throw new Error('The overview lacks the previous period');
    });
    yield timeFigure(
      'An overview of 200 projects for 90 days, that one included, p95',
      percentile(overviewTimes, 0.95),
      200,
    );

    const sortedTimes = await sample(SAMPLES, async () => {
      const query = { sort: 'leadTimeChange', order: 'desc', pageSize: 20 } as const;
      const { totals } = await testbed.api.call(doraService, 'getOverview', query);
      if (totals.leadTime.projects !== projects) throw new Error('The totals lack projects');
    });
    yield timeFigure('The 20 of them whose lead time grew most, p95', percentile(sortedTimes, 0.95), 200);
  });
}
