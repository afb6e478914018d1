import { slackMessageOf } from './slack';

const failed = (project, message, url = null) =>
  slackMessageOf({ type: 'sync.failed', project, status: 'TASK_FAILED', message, connections: [], url });

it("keeps users' text from mentioning, linking or formatting", () => {
  const { text, blocks } = failed('<!channel> & *co*', '` @here\n<https://example.com|here>', 'https://dora.test/run');

  expect(text.split('\n\n')).toEqual([
    'The sync of `&lt;!channel&gt; &amp; *co*` failed.',
    "`' @here &lt;https://example.com|here&gt;`",
    '<https://dora.test/run|Open the run>',
  ]);
  expect(blocks.map((block) => block.text)).toEqual([
    { type: 'plain_text', text: 'The sync of &lt;!channel&gt; &amp; *co* failed.', emoji: false },
    { type: 'plain_text', text: '` @here &lt;https://example.com|here&gt;', emoji: false },
    { type: 'mrkdwn', text: '<https://dora.test/run|Open the run>' },
  ]);
});

it("keeps a long message within Slack's limit for a section", () => {
  expect(failed('shop', '&'.repeat(2000)).blocks[1].text.text.length).toBeLessThan(3000);
});

it('writes each number of a digest with its change', () => {
  const metrics = {
    deploymentFrequency: { value: 5, previous: 3 },
    leadTime: { value: 7200, previous: 3600 },
    changeFailureRate: { value: 0.2, previous: 0.2 },
    recoveryTime: { value: null, previous: 60 },
    reworkRate: { value: 0, previous: null },
  };
  const projects = [{ name: 'shop', metrics, syncFailed: true }];

  const { text } = slackMessageOf({
    type: 'digest',
    from: '2026-01-05',
    to: '2026-01-12',
    part: 1,
    parts: 2,
    projects,
  });

  expect(text.split(/\n+/)).toEqual([
    'DORA metrics, 2026-01-05 to 2026-01-12, against the week before (1 of 2)',
    'Project `shop` (its last sync failed)',
    '• Deployment frequency: 5 a week (better, was 3 a week)',
    '• Lead time: 2 h (worse, was 1 h)',
    '• Change failure rate: 20% (no change)',
    '• Recovery time: unknown (was 1 min)',
    '• Rework rate: 0%',
  ]);
});
