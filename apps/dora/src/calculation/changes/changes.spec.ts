import { commit, deployment, HOUR, ms, request, resultOf } from '../facts.fixture';

const leadHours = async (facts) =>
  Object.fromEntries((await resultOf(facts)).changes.map(({ key, leadTimeSeconds }) => [key, leadTimeSeconds / HOUR]));

describe('commits as changes', () => {
  const pick = (original) => ({ pickedShas: [original] });

  it.each([
    ['run from author date to deployment', [commit('a', 4, 'd10')], { a: 6 }],
    ['never go below zero', [commit('a', 11, 'd10')], { a: 0 }],
    ['are none in the baseline or before they ship', [commit('a', -9, 'base'), commit('b', 1, null)], {}],
    ['are never merges', [commit('m', 4, 'd10', { isMerge: true })], {}],
    ['count once with their pick', [commit('a', 4, 'd20'), commit('p', 5, 'd10', pick('a'))], { a: 6 }],
    [
      'count once with a pick that shortens their SHA',
      [commit('1234abcd', 4, 'd20'), commit('p', 5, 'd10', pick('1234abc'))],
      { '1234abcd': 6 },
    ],
    ['ship with a pick only if it is first', [commit('a', 4, 'd10'), commit('p', 5, 'd20', pick('a'))], { a: 6 }],
    [
      'ship with a pick of a pick',
      [commit('a', 4, null), commit('p', 4, 'd20', pick('a')), commit('q', 4, 'd10', pick('p'))],
      { a: 6 },
    ],
    [
      'count once when only their picks are left',
      [commit('p', 4, 'd20', pick('gone')), commit('q', 4, 'd10', pick('gone'))],
      { q: 6 },
    ],
    ['leave out bots', [commit('a', 4, 'd10', { authorName: 'dependabot[bot]' })], {}],
    ['keep a person whose name ends like one', [commit('a', 4, 'd10', { authorName: 'Ann Talbot' })], { a: 6 }],
  ])('%s', async (_, commits, expected) => {
    expect(await leadHours({ commits })).toEqual(expected);
  });

  it.each([
    [{ url: 'https://git.example.com/shop.git' }, 'https://git.example.com/shop/commit/a'],
    [
      { url: 'https://example.com/shop', commitUrlPrefix: 'https://example.com/shop/+/' },
      'https://example.com/shop/+/a',
    ],
    [{ url: '/srv/git/shop' }, null],
  ])('link from %j', async (links, expected) => {
    const repos = new Map([['shop', { id: 'shop', name: 'shop', ...links }]]);
    const { changes } = await resultOf({ repos, commits: [commit('a', 4, 'd10', { repoIds: ['shop'] })] });
    expect(changes[0].url).toBe(expected);
  });
});

describe('pull requests as changes', () => {
  const commits = [commit('work', 2, null), commit('landed', 6, 'd10'), commit('later', 15, 'd20')];
  const feature = (more) => request(1, { opened: 3, merged: 6, lists: ['work'], mergeCommitSha: 'landed', ...more });

  it.each([
    ['start at their first commit', {}, 8],
    ['start at their creation if that is earlier', { opened: 1 }, 9],
    ['start at their creation if they list nothing', { lists: [] }, 7],
    ["use the forge's date for a commit that git lost", { commits: [{ sha: 'lost', authoredAt: ms(1) }] }, 9],
    ['land as their merge commit first', { squashCommitSha: 'later' }, 8],
    ['else as their squash commit', { mergeCommitSha: null, squashCommitSha: 'later', headCommitSha: 'landed' }, 18],
    ['else as their head', { mergeCommitSha: null, headCommitSha: 'landed' }, 8],
    ['end at their merge if they shipped before it', { merged: 12 }, 10],
  ])('%s', async (_, more, hours) => {
    expect(await leadHours({ commits, pullRequests: [feature(more)] })).toEqual({ '#1': hours });
  });

  it('leave out a release, and ship what it squashes', async () => {
    const release = request(2, { opened: 14, merged: 15, lists: ['work', 'squash'], squashCommitSha: 'later' });
    const pullRequests = [release, feature({ mergeCommitSha: 'squash' })];
    expect(await leadHours({ commits, pullRequests })).toEqual({ '#1': 18 });
  });

  it('start at their own commits, not at those of earlier ones', async () => {
    const second = request(2, { opened: 16, merged: 17, lists: ['work', 'later'], headCommitSha: 'later' });
    expect(await leadHours({ commits, pullRequests: [feature({}), second] })).toEqual({ '#1': 8, '#2': 5 });
  });

  it('replace the commits of their repository and its mirror, and of no other', async () => {
    const mirrored = commit('landed', 6, 'd10', { repoIds: ['mirror', 'shop'] });
    const elsewhere = commit('x', 9, 'd10', { repoIds: ['tools'] });
    const pullRequests = [feature({})];
    expect(await leadHours({ commits: [mirrored, elsewhere], pullRequests })).toEqual({ '#1': 7, x: 1 });
    expect(
      await leadHours({ commits: [mirrored, elsewhere], pullRequests, settings: { changes: 'pullRequests' } }),
    ).toEqual({
      '#1': 7,
    });
  });

  it.each([
    [{ changes: 'commits' }, {}, ['work', 'landed', 'later']],
    [{ changes: 'commits', excludeAuthors: '@example\\.com$' }, {}, []],
    [{ excludeAuthors: '^Ad' }, {}, []],
    [{ excludeLabels: ['chore'] }, { labels: ['ui', 'chore'] }, []],
    [{ excludeLabels: ['chore'] }, { labels: ['ui'] }, ['#1']],
    [{}, { authorIsBot: true }, []],
    [{ includeBots: true }, { authorIsBot: true }, ['#1']],
  ])('follow the settings %j for %j', async (settings, more, keys) => {
    expect(Object.keys(await leadHours({ commits, pullRequests: [feature(more)], settings }))).toEqual(keys);
  });

  const by = (authorName, hour) => ({ authorName, authorIsBot: false, createdAt: ms(hour) });

  it.each([
    ['a review', { comments: [by('Bo', 5.5), by('Cy', 5)] }, [1, 2, 1, 4]],
    ['the author and a bot first', { comments: [by('Ada', 3), by('lint-bot', 3), by('Bo', 4)] }, [1, 1, 2, 4]],
    ['no review', {}, [1, 3, 0, 4]],
    ['a comment after the merge', { comments: [by('Bo', 8)] }, [1, 3, 0, 4]],
    ['a deployment before the merge', { merged: 12, comments: [by('Bo', 11)] }, [1, 8, 1, 0]],
  ])('have stages that add up with %s', async (_, more, hours) => {
    const [{ stages, leadTimeSeconds }] = (await resultOf({ commits, pullRequests: [feature(more)] })).changes;
    expect(Object.values(stages).map((seconds) => seconds / HOUR)).toEqual(hours);
    expect(hours.reduce((sum, stage) => sum + stage) * HOUR).toBe(leadTimeSeconds);
  });
});

describe('work beyond its SHA', () => {
  const linked = async (facts) =>
    (await resultOf(facts)).changes.map(({ key, leadTimeSeconds, linkedBy }) => [
      key,
      leadTimeSeconds / HOUR,
      linkedBy,
    ]);
  const backported = [commit('main', 4, 'd300'), commit('backport', 4, 'd10')];
  const copies = [['backport', 'main']];

  it('counts copies once, as the first that ships', async () => {
    expect(await linked({ commits: backported, copies })).toEqual([['backport', 6, 'sha']]);
  });

  it('ships a pull request with the backport of all its commits, which is no change of its own', async () => {
    const commits = [...backported, commit('merge', 5, 'd300'), commit('second', 4, 'd300')];
    const backport = request(2, { opened: 6, merged: 7, lists: ['backport'], headCommitSha: 'backport' });
    const original = (lists) => request(1, { opened: 5, merged: 5, lists, mergeCommitSha: 'merge' });
    expect(await linked({ commits, copies, pullRequests: [original(['main']), backport] })).toEqual([
      ['#1', 6, 'copy'],
    ]);
    expect(await linked({ commits, copies, pullRequests: [original(['main', 'second']), backport] })).toEqual([
      ['#1', 296, 'sha'],
    ]);
  });

  it('ships a pull request with its head, even in the first deployment', async () => {
    const heads = [{ sha: 'head', landingSha: 'squash', repoIds: ['shop'] }];
    const facts = {
      arrivals: [deployment('first', 5, { commits: [], heads }), deployment('base', 20)],
      commits: [commit('squash', 4, 'base')],
      pullRequests: [request(1, { opened: 1, merged: 4, headCommitSha: 'head', squashCommitSha: 'squash' })],
    };
    expect(await linked(facts)).toEqual([['#1', 4, 'pullRequestHead']]);
  });

  it.each([
    [{ authorName: 'release-bot' }, {}, ['#1']],
    [{ isMerge: true }, {}, ['#1']],
    [{}, { excludeAuthors: '^Bo$' }, ['#1']],
    [{}, {}, ['#1', '#2']],
  ])('takes a release whose only own commit is %j, under %j, for %j', async (own, settings, keys) => {
    const commits = [commit('own', 1, 'd10', { authorName: 'Bo', ...own }), commit('release', 8, 'd10')];
    const pullRequests = [
      request(1, { opened: 3, merged: 4, lists: ['work'], mergeCommitSha: 'feature' }),
      request(2, { opened: 7, merged: 8, lists: ['own', 'work', 'feature'], mergeCommitSha: 'release' }),
    ];
    expect(Object.keys(await leadHours({ commits, pullRequests, settings }))).toEqual(keys);
  });

  it('does not start a pull request at the history that it imports', async () => {
    const commits = [commit('old', -9000, 'd10', { inBaseline: true }), commit('new', 4, 'd10'), commit('m', 6, 'd10')];
    const pullRequests = [request(1, { opened: 5, merged: 6, lists: ['old', 'new'], mergeCommitSha: 'm' })];
    expect(await leadHours({ commits, pullRequests })).toEqual({ '#1': 6 });
  });

  it('finds no changes in a manifest repository', async () => {
    const commits = [commit('bump', 9, 'd10', { repoIds: ['charts'] }), commit('work', 2, 'd10')];
    const pullRequests = [request(1, { opened: 9, merged: 9, mergeCommitSha: 'bump' })];
    expect(await leadHours({ commits, pullRequests, manifestRepoIds: new Set(['charts']) })).toEqual({ work: 8 });
  });

  it('lists unshipped requests and the commits of an undeployed repository, but no branch of a deployed one', async () => {
    const commits = [commit('branch', 1, null), commit('library', 2, null, { repoIds: ['library'] })];
    const pullRequests = [request(1, { opened: 3, merged: 4, mergeCommitSha: 'lost' })];
    expect((await resultOf({ commits, pullRequests })).unshipped).toMatchObject([
      { sha: 'lost', repoId: 'shop' },
      { sha: 'library', repoId: 'library' },
    ]);
  });
});
