import { DEFAULT_RELEASE_PATTERN } from '@leadline/contracts';
import { noReleaseTags } from './deployments';

const findingFor = (...patterns) =>
  noReleaseTags(
    [{ name: 'nightly', count: 1 }],
    patterns.map((releasePattern) => ({ rules: { releasePattern }, scopeIds: ['gitextractor:GitRepo:1:app'] })),
  );

it('says that version tags are the releases where no releasePattern is set', () => {
  expect(findingFor(DEFAULT_RELEASE_PATTERN)).toMatchObject({
    found: expect.stringMatching(/none is the version of a release, .* no releasePattern is set; they include nightly/),
    fix: expect.stringMatching(/^Tag releases with a version .*, or set `releasePattern`/),
  });
});

it('quotes only the patterns that someone chose', () => {
  expect(findingFor('^prod')).toEqual({
    found: '1 tag collected, none is a release under releasePattern `^prod`; they include nightly.',
    fix: expect.stringMatching(/^Set `releasePattern`/),
    controls: [{ kind: 'rule', pluginName: 'gitextractor', connectionId: 1, scopeId: 'app', rule: 'releasePattern' }],
  });
  expect(findingFor(DEFAULT_RELEASE_PATTERN, '^prod').found).toContain('releasePattern `^prod` or is the version');
});
