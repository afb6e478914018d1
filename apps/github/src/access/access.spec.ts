import { generateKeyPairSync } from 'node:crypto';
import { ToolError } from '@leadline/plugin-sdk';
import { addressesOf, api } from './api';
import { privateKeyOf, tokenOf } from './auth';

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
const pem = privateKey.export({ type: 'pkcs1', format: 'pem' });

test.each([
  ['https://api.github.com/', 'https://api.github.com', 'https://api.github.com', 'https://github.com'],
  ['https://github.com', 'https://api.github.com', 'https://api.github.com', 'https://github.com'],
  ['https://api.shop.ghe.com', 'https://api.shop.ghe.com', 'https://api.shop.ghe.com', 'https://shop.ghe.com'],
  ...['https://shop.ghe.com/api/v3', 'https://api.shop.ghe.com/api/v3/', 'https://api.shop.ghe.com/graphql'].map(
    (endpoint) => [endpoint, 'https://api.shop.ghe.com', 'https://api.shop.ghe.com', 'https://shop.ghe.com'],
  ),
  ['https://git.example/api/v3/', 'https://git.example/api/v3', 'https://git.example/api', 'https://git.example'],
  [
    'https://api.git.example/api/v3',
    'https://api.git.example/api/v3',
    'https://api.git.example/api',
    'https://api.git.example',
  ],
  ['https://api.github.com.example', ...Array(3).fill('https://api.github.com.example')],
])('the addresses of %s', (endpoint, rest, graphql, site) => {
  expect(addressesOf(endpoint)).toEqual({ rest, graphql, site });
});

test.each([
  ['a secondary limit that names no time', 403, {}, { message: 'You have exceeded a secondary rate limit.' }, 60_000],
  ['a 429 that names no time', 429, {}, '', 60_000],
  ["GraphQL's limit", 200, {}, { errors: [{ type: 'RATE_LIMITED', message: '' }] }, 60_000],
  ["GraphQL's secondary limit", 200, { 'retry-after': '7' }, { errors: [{ message: 'A secondary rate limit' }] }, 7000],
  ['a missing permission', 403, {}, { message: 'Resource not accessible by integration' }, undefined],
  ['a record that speaks of limits', 200, {}, { message: 'Raise the rate limit' }, undefined],
])('the wait after %s', (_, status, headers, body, wait) => {
  expect(api.throttleMs({ status, headers, body })).toBe(wait);
});

test('a private key is read however its lines were broken, and must be RSA', () => {
  for (const lineBreak of ['\n', '\r\n', '', ' ', '\\n']) {
    expect(privateKeyOf(pem.replaceAll('\n', lineBreak)).equals(privateKey)).toBe(true);
  }
  const other = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  expect([other, pem.replace(/\n.{64}/, ''), 'a token'].map(privateKeyOf)).toEqual([undefined, undefined, undefined]);
});

test("an App whose clock is wrong signs again by GitHub's", async () => {
  const githubTime = Date.now() - 3_600_000;
  const github = {
    now: () => new Date(githubTime),
    async read(_path, _schema, { headers }) {
      const { iat } = JSON.parse(Buffer.from(headers.Authorization.split('.')[1], 'base64url'));
      if (iat * 1000 > githubTime) throw new ToolError('credentials', 'Issued in the future');
      return { token: 'granted' };
    },
  };
  expect(await tokenOf({ appId: 1, installationId: 2, secretKey: pem }, github)).toBe('granted');
});
