import { addressOf } from './commits';

it.each([
  'https://git.example.com/team/api.git',
  'https://git.example.com/team/api/',
  'https://ci:s3cret@git.example.com/team/api.git',
  'https://s3cret@git.example.com/team/api',
  'https://ci:s3/c@ret@git.example.com/team/api.git',
  'https://git.example.com/team/api.git?private_token=s3cret#s3cret',
  'ssh://git@git.example.com/team/api.git',
  'git@git.example.com:team/api.git',
  'ci:s3cret@git.example.com/team/api',
])('shows %s as its host and path', (url) => {
  expect(addressOf(url)).toBe('git.example.com/team/api');
});

it.each(['https://ci:s3#cret@git.example.com/api', 'https://git.example.com/api?token=s3@cret', ''])(
  'shows nothing of "%s"',
  (url) => expect(addressOf(url)).toBeUndefined(),
);
