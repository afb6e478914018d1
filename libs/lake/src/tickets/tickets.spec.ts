import { isDismissed } from './tickets';

it.each([
  ['DONE', 'not_planned', true],
  ['DONE', 'Won’t Do', true],
  ['DONE', 'Cannot Reproduce', true],
  ['DONE', 'DUPLICATE', true],
  ['DONE', 'Fixed', false],
  ['DONE', 'Known Error', false],
  ['DONE', null, false],
  ['TODO', 'Duplicate', false],
])('an issue that is %s as %s is dismissed: %s', (status, resolution, expected) => {
  expect(isDismissed({ status, resolution })).toBe(expected);
});
