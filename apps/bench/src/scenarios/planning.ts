import { projectService } from '@leadline/contracts';
import { percentile, sample, timeFigure, type Figure } from '../figures';
import { Testbed } from '../testbed/testbed';

export function planning(scale: number): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    await testbed.up();
    const scopes = Array.from({ length: 1000 * scale }, (_, index) => ({
      gitlabId: index + 1,
      pathWithNamespace: `company/service-${index}`,
    }));
    // Planning calls no tool, and nothing is synced.
    const source = await testbed.connect('gitlab', { endpoint: 'https://gitlab.example.com', token: 'unused' }, scopes);
    const { name } = await testbed.createProject('wide', [source]);
    const times = await sample(30, () => testbed.api.call(projectService, 'getPlan', { name }));
    yield timeFigure('A plan for 1,000 scopes, median', percentile(times, 0.5), 100);
  });
}
