import { commitsOfManifests, resolveVersions, withoutSupersededTags } from './resolve';

/** The repository `shop` has the tags `1.0` to `1.3` and the commit `abc1234`. */
const index = {
  matchesOf: (name) =>
    /^(1\.[0-3]|abc1234)$/.test(name)
      ? [{ sha: name, repoIds: ['r'], linkedBy: name.includes('.') ? 'tag' : 'sha' }]
      : [],
  namesOf: () => ['team/shop', 'https://git.example.com/team/shop.git'],
};
const versionsOf = (written) =>
  written.split(' ').map((text) => {
    const [name, source = null] = text.split(':').reverse();
    return { name, source };
  });

it.each([
  ['acme/web:1.0', ['1.0'], []],
  ['acme/web:1.0 acme/api:1.0', ['1.0'], []],
  ['abc1234 chart:1.2 1.3', ['abc1234'], ['1.2', '1.3']],
  ['acme/shop:1.0 acme/shop-web:1.2', ['1.0'], ['1.2']],
  ['acme/shop-web:1.0 acme/shop-api:1.1 prometheus/node-exporter:1.2', ['1.0', '1.1'], ['1.2']],
  ['shop/web:1.0 acme/workshop:1.2', ['1.0'], ['1.2']],
  ['1.0 base-chart:1.2', ['1.0'], ['1.2']],
  ['acme/web:1.0 prometheus/node-exporter:1.2 postgres:18.1', [], ['1.0', '1.2', '18.1']],
])('takes %s for the commits %j, and leaves %j unknown', (written, shas, unknown) => {
  const resolved = resolveVersions(versionsOf(written), index);
  expect([resolved.commits.map(({ sha }) => sha), resolved.unknown.map(({ name }) => name)]).toEqual([shas, unknown]);
});

it('does not prefer a version without an image in a manifest', () => {
  expect(commitsOfManifests(versionsOf('acme/web:1.0 1.2'), { commits: [] }, index)).toEqual([]);
});

it('counts guessed release tags only until a tool reports deploying their repository', () => {
  const arrival = (id, sha, more, repoId = 'shop') => ({
    id,
    commits: [{ sha, repoIds: [repoId] }],
    heads: [],
    ...more,
  });
  const [guessed, chosen, reported] = [
    { origin: 'TAG', isGuessedRelease: true },
    { origin: 'TAG' },
    { origin: 'RECORD' },
  ];
  const kept = withoutSupersededTags([
    arrival('before', 'a', guessed),
    arrival('deployed later', 'b', guessed),
    arrival('report', 'b', reported),
    arrival('after', 'c', guessed),
    arrival('by a pattern', 'd', chosen),
    arrival('of a library', 'x', guessed, 'library'),
  ]);
  expect(kept.map(({ id }) => id)).toEqual(['before', 'report', 'by a pattern', 'of a library']);
});
