import { clientOf, GUESS_WINDOW_MS, Guesses, MAX_GUESSES, MAX_REMEMBERED } from './guesses';

function exhausted() {
  const guesses = new Guesses();
  for (let second = 0; second < MAX_GUESSES; second++) guesses.attempt('client', `guess ${second}`, second * 1000);
  return guesses;
}

it('gives a guess back as each one grows old, however often the client asks meanwhile', () => {
  const guesses = exhausted();

  expect(guesses.attempt('client', 'next', GUESS_WINDOW_MS - 5)).toBe(5);
  expect(guesses.attempt('client', 'next', GUESS_WINDOW_MS)).toBe(0);
  expect(guesses.attempt('client', 'one more', GUESS_WINDOW_MS)).toBe(1000);
});

it('checks a counted secret again, so that keys sent during an outage free their places', () => {
  const guesses = exhausted();

  expect(guesses.attempt('client', 'guess 3', 60_000)).toBe(0);
  guesses.prove('client', 'guess 3');

  expect(guesses.attempt('client', 'next', 60_000)).toBe(0);
  expect(guesses.attempt('client', 'one more', 60_000)).toBeGreaterThan(0);
});

it('forgets the oldest clients and secrets past its bound', () => {
  const guesses = exhausted();
  guesses.prove('client', 'right');

  for (let other = 0; other < MAX_REMEMBERED; other++) guesses.prove('other', `right ${other}`);
  expect(guesses.attempt('client', 'right', 0)).toBeGreaterThan(0);

  for (let other = 0; other < MAX_REMEMBERED; other++) guesses.attempt(`other ${other}`, 'guess', 0);
  expect(guesses.attempt('client', 'next', 0)).toBe(0);
});

it.each([
  ['::ffff:192.0.2.1', '192.0.2.1'],
  ['192.0.2.1:4711', '192.0.2.1'],
  ['2001:db8:1:2:3:4:5:6', '2001:db8:1:2'],
  ['2001:db8::1:2:3:4:5', '2001:db8:0:1'],
  ['::1', '0:0:0:0'],
])('counts %s as %s', (ip, client) => expect(clientOf({ ip })).toBe(client));
