import { formatMarkdown } from './markdown';
import { formatHeadlines } from './report';

const STALE =
  'The rules of @shop/app\u001b[2J <b> have changed, see #12 and https://example.com/a_b. Set `productionPattern`.';
const unknown = { band: null, reason: 'unknown', p50Seconds: null, rate: null };
const report = {
  window: { from: '2026-01-01T00:00:00Z', to: '2026-02-01T00:00:00Z', tz: 'UTC' },
  deploymentFrequency: { deployments: 4, deploymentDays: 4, perWeek: 1, band: 'high', reason: null },
  leadTime: { ...unknown, changes: 0 },
  changeFailureRate: { failedDeployments: 0, rate: 0, band: null, reason: null },
  recoveryTime: unknown,
  reworkRate: unknown,
  caveats: [
    { metric: 'changeFailureRate', code: 'noIncidentSource', text: 'No scope can yield incidents.' },
    { metric: 'changeFailureRate', code: 'staleData', text: STALE },
    { metric: 'deploymentFrequency', code: 'staleData', text: STALE },
  ],
};

it('marks each number that has a caveat, and prints each text once', () => {
  expect(formatHeadlines('shop', report).split('\n').slice(1)).toEqual([
    '  Deployment frequency  1 a week [2]  High performance  4 deployments on 4 days',
    '  Lead time             -                               unknown',
    '  Change failure rate   0% [1] [2]                      0 of 4 deployments failed',
    '  Recovery time         -                               unknown',
    '  Rework rate           -                               unknown',
    '',
    '  [1]  No scope can yield incidents.',
    `  [2]  ${STALE.replace('\u001b', ' ')}`,
  ]);
});

it("keeps users' text in a caveat from becoming markup or a link", () => {
  expect(formatMarkdown('shop', report, []).split('\n')).toEqual(
    expect.arrayContaining([
      '| Change failure rate | 0% \\[1\\] \\[2\\] |  | 0 of 4 deployments failed |',
      '1. No scope can yield incidents.',
      '2. The rules of `@shop/app` \\[2J \\<b\\> have changed, see `#12` and `https://example.com/a_b.` Set `productionPattern`.',
    ]),
  );
});
