import { isIncident } from '../rules/issues';
import { confidenceOfIncident, incidentPatternOf, proposeIncidents } from './incidents';

const issue = (type, labels = [], hours = 100) => ({
  scopeId: 'app',
  type,
  labels,
  isIncident: false,
  secondsToResolve: hours * 3600,
});

it.each([
  ['sure', ['Outage', 'type::incident', 'P1-outage', 'Störung', 'Major Incident', 'kind/downtime', '障害']],
  ['likely', ['sev1', 'SEV-2', 'Production Problem', 'prod-bug', 'site-down']],
  [
    'unsure',
    ['Bug', 'sev4', 'incident-review', 'Post-incident action', 'not-an-incident', 'planned outage', 'product'],
  ],
  ['unsure', ['Emergency Change', 'zero-downtime', 'needs-downtime', 'Scheduled Outage', 'graceful-degradation']],
  ['unsure', ['incident-followups', 'incident-remediation', 'storing-files']],
])('is %s that these name incidents: %j', (confidence, names) => {
  expect(names.filter((name) => confidenceOfIncident(name) !== confidence)).toEqual([]);
});

it('adds to the pattern that is there, and keeps names as text', () => {
  const issues = [issue('Story'), issue('Bug', ['outage (c++)'], 2), issue('Bug', ['outage (c++)', 'ui'], 4)];

  const [proposal] = proposeIncidents(issues, false, incidentPatternOf);

  expect(proposal.title).toBe('Issues labelled outage (c++) look like your incidents');
  expect(proposal.evidence).toMatch(/^2 issues, usually resolved in 3 h\./);
  const { issueTypeIncident } = proposal.changesFor()[0].rulesFor({ issueTypeIncident: '^Fire$' });
  expect([...issues, issue('Fire')].map((one) => isIncident(one, issueTypeIncident))).toEqual([
    false,
    true,
    true,
    true,
  ]);
});

it('keeps the whole pattern when the same names are accepted again', () => {
  const rules = { issueTypeIncident: '^Fire$|^Outage$' };

  expect(incidentPatternOf({ types: ['Outage'], labels: [] }, rules)).toEqual(rules);
});

it('asks only a project without incidents, with the quickest to be resolved first', () => {
  const issues = [issue('Story'), issue('Kaboom', [], 1), issue('Chore', [], 30)];

  const [question] = proposeIncidents(issues, true, incidentPatternOf);

  expect(question.options.map(({ value }) => value)).toEqual(['type:Kaboom', 'type:Chore', 'type:Story']);
  expect(question.changesFor(['type:Kaboom'])[0].rulesFor({})).toEqual({ issueTypeIncident: '^Kaboom$' });
  expect(proposeIncidents(issues, false, incidentPatternOf)).toEqual([]);
});
