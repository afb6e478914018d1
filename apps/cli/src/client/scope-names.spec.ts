import { nameTask } from './scope-names';

const NAMES = new Map([
  ['gitlab:1:42', 'shop/checkout from company'],
  ['jenkins:2:shop/deploy:live', 'shop/deploy:live from CI'],
]);
const since = { createdDateAfter: '2026-01-01T00:00:00.000Z' };

it.each([
  ['gitlab', { connectionId: 1, ...since, projectId: 42 }, 'shop/checkout from company', since],
  ['jenkins', { connectionId: 2, fullName: 'shop/deploy:live' }, 'shop/deploy:live from CI', {}],
  ['refdiff', { repoId: 'gitlab:GitlabProject:1:42', tagsLimit: 3 }, 'shop/checkout from company', { tagsLimit: 3 }],
])("names the scope of %s's task, in place of its ids", (plugin, options, name, others) => {
  expect(nameTask({ plugin, options }, NAMES)).toEqual({ name, options: others });
});

it.each([
  ['github', { connectionId: 1, githubId: 42 }],
  ['gitlab', { connectionId: 2, projectId: 42 }],
  ['gitextractor', { repoId: 'gitlab:GitlabProject:1:43' }],
  ['dora', { projectName: 'shop' }],
])('keeps the options of a %s task whose scope it does not know', (plugin, options) => {
  expect(nameTask({ plugin, options }, NAMES)).toEqual({ options });
});
