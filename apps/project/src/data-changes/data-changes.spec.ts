import { lacksCommits } from './data-changes';

it.each([
  ['no commit was deployed', [], false],
  ['each is in one of its repositories', [['own'], ['fork', 'own']], false],
  ['one is in no repository', [['own'], []], true],
  ["one is only in another project's repository", [['own'], ['fork']], true],
])('when %s', (_, holders, lacks) => expect(lacksCommits(holders, ['own'])).toBe(lacks));
