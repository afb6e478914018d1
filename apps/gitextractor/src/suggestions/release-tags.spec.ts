import { DEFAULT_RELEASE_PATTERN } from '@leadline/contracts';
import { chooseReleases } from '../releases/choice';
import { proposeReleaseTags } from './release-tags';

const tagsOf = (names) =>
  names.map((name, day) => ({ name, commitSha: name, createdDate: new Date(2026, 0, day + 1) }));
const propose = (names, releasePattern = DEFAULT_RELEASE_PATTERN) =>
  proposeReleaseTags('app', tagsOf(names), { name: 'app', releasePattern });

function releasesAfter(proposal, names, values?) {
  const rules = proposal.changesFor(values)[0].rulesFor({});
  return chooseReleases(tagsOf(names), { name: 'app', ...rules }).releases.map(({ name }) => name);
}

it.each([
  ['sure', ['live-7', 'live-8'], ['stage-7', 'stage-8', 'stage-9', 'old-idea']],
  ['sure', ['prod/3fa91bc', 'prod/e07c2d4'], ['ci-1', 'ci-2']],
  ['sure', ['prod-2026.01.09'], ['qa-2026.01.02', 'qa-2026.01.05']],
  ['likely', ['release-41', 'release-42'], ['build-1', 'build-2', 'build-3']],
  ['likely', ['v411', 'v412'], []],
])('is %s that %j are the releases, and not %j', (confidence, releases, others) => {
  const [proposal] = propose([...others, ...releases]);

  expect(proposal.confidence).toBe(confidence);
  expect(releasesAfter(proposal, [...others, ...releases])).toEqual(releases);
});

it('has nothing to say about plain versions, or a pattern that finds releases', () => {
  expect(propose(['v1.0.0', 'v1.1.0-rc1', 'v1.1.0-rc2', 'v1.1.0'])).toEqual([]);
  expect(propose(['ash-1', 'ash-2', 'prod-1', 'prod-2'], '^ash')).toEqual([]);
});

it('replaces a pattern that matches nothing', () => {
  const names = ['v1.0.0', 'v1.1.0-rc1', 'v1.1.0'];

  expect(releasesAfter(propose(names, '^release/')[0], names)).toEqual(['v1.0.0', 'v1.1.0']);
});

it('asks which of several packages is meant', () => {
  const names = ['cli@1.0.0', 'core@1.0.0', 'core@1.1.0'];

  const [question] = propose(names);

  expect(question).toMatchObject({ confidence: 'unsure', options: [{ selected: true }, { value: 'cli@N.N.N' }] });
  expect(releasesAfter(question, [...names, 'cli@2.10.0'], ['cli@N.N.N'])).toEqual(['cli@1.0.0', 'cli@2.10.0']);
});
