import { hash } from 'node:crypto';

/** A short text that stands for a value: the same for the same JSON, and for no other. */
export function fingerprint(value: unknown): string {
  return hash('sha256', JSON.stringify(value), 'base64');
}
