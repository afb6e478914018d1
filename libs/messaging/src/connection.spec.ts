import { connectionOptions } from './connection';

it.each([
  ['nats://host:4222', { servers: ['host:4222'] }],
  ['nats://token@host', { servers: ['host'], token: 'token' }],
  ['tls://me:p%40ss@host:1', { servers: ['host:1'], user: 'me', pass: 'p@ss', tls: {} }],
  ['nats://me:with,comma@host:1', { servers: ['host:1'], user: 'me', pass: 'with,comma' }],
  [
    'nats://me:pw@a:1,nats://me:pw@b:2 , nats://me:pw@[::1]:3',
    { servers: ['a:1', 'b:2', '[::1]:3'], user: 'me', pass: 'pw' },
  ],
  ['nats://a:1,tls://me:pw@b:2', { servers: ['a:1', 'b:2'], user: 'me', pass: 'pw', tls: {} }],
])('reads %s', (url, expected) => {
  const { servers, user, pass, token, tls } = connectionOptions(url, 'test');

  expect({ servers, user, pass, token, tls }).toEqual(expected);
});

it.each([
  ['nats://me:secret@a:1,b:2', 'must be a URL'],
  ['nats://me:secret@a,b', 'must be a URL'],
  ['nats://me:secret@a:1,', 'must be a URL'],
  ['nats://me:secret@a:1,nats://', 'must be a URL'],
  ['nats://me:secret%@a:1', 'must be a URL'],
  ['nats://me:secret@a:1,nats://me:other@b:2', 'must have the same credentials'],
])('refuses %s, without quoting it', (url, reason) => {
  const read = () => connectionOptions(url, 'test');

  expect(read).toThrow(`NATS_URL ${reason}`);
  expect(read).not.toThrow('secret');
});
