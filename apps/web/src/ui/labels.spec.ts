import { inUiWords, labelsOf } from './labels';

const labels = labelsOf([
  { source: { forms: { scopeConfig: { properties: { deploymentPattern: { title: 'Deployment jobs' } } } } } },
]);

it.each([
  ['Set `deploymentPattern`.', 'Set “Deployment jobs”.'],
  ['None matches deploymentPattern `deploymentPattern|x`.', 'None matches “Deployment jobs” `deploymentPattern|x`.'],
  ["Move the project's `timeAfter` back.", "Move the project's “Collect history from” back."],
  ['The jobs are deployProd and `constructor`.', 'The jobs are deployProd and `constructor`.'],
])('puts %j into the words of the UI', (text, expected) => {
  expect(inUiWords(text, labels)).toBe(expected);
});
