import { newKey, withoutKeys } from './keys';

it.each([newKey(), newKey().slice(0, 30), `leadline_token_${'a1'.repeat(32)}`])('hides the secret (%#)', (secret) => {
  expect(withoutKeys(`id "${secret}" is too long`)).toBe('id "leadline_…" is too long');
});
