import { identityWith } from './grants';

const grant = (role, projectIds = null) => ({ role, projectIds });

it.each([
  ['a viewer of all', [grant('viewer')], 'viewer', null, []],
  ['a viewer of all who edits one', [grant('viewer'), grant('editor', [1])], 'editor', null, [1]],
  [
    'a viewer of some who edits others',
    [grant('viewer', [1, 2]), grant('editor', [2, 3])],
    'editor',
    [1, 2, 3],
    [2, 3],
  ],
  ['an editor whose projects are gone', [grant('editor', [])], 'editor', [], []],
  ['an admin who is also a viewer of one', [grant('viewer', [1]), grant('admin')], 'admin', null, null],
])('keeps each role of %s to its own projects', (_, grants, role, readable, editable) => {
  expect(identityWith('Ada', grants)).toEqual({ name: 'Ada', role, readable, editable });
});
