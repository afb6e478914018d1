import { hash, randomBytes } from 'node:crypto';
import type { SecretKind } from '@leadline/contracts';

export function newSecret(kind: SecretKind): string {
  return `leadline_${kind}_${randomBytes(32).toString('hex')}`;
}

/** 256 random bits cannot be guessed, so a slow hash would add nothing. */
export function hashOf(secret: string): string {
  return hash('sha256', secret);
}
