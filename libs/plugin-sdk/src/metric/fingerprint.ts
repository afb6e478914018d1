import { hash } from 'node:crypto';

/** A hash of a value's JSON. */
export function fingerprint(value: unknown): string {
  return hash('sha256', JSON.stringify(value), 'base64');
}
