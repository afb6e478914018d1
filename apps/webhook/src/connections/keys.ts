import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

/** The prefix lets people and secret scanners tell what it is. */
export function newKey(): string {
  return `leadline_${randomBytes(32).toString('hex')}`;
}

/** Also hides a named token, and either of them cut short. */
export function withoutKeys(text: string): string {
  return text.replace(/leadline_([a-z]+_)?[\da-f]{16,}/gi, 'leadline_…');
}

/** 256 random bits cannot be guessed, so a slow hash would add nothing. */
export function hashOf(key: string): string {
  return createHash('sha256').update(key).digest('hex');
}

export function isKeyOf(hash: string, key: string): boolean {
  return timingSafeEqual(Buffer.from(hash), Buffer.from(hashOf(key)));
}
