import { gunzipSync, gzipSync } from 'node:zlib';
import { Failure } from '@leadline/contracts';

// NATS takes 1 MiB by default, headers included.
const MAX_MESSAGE_BYTES = 1024 * 1024 - 4096;
const GZIP_FIRST_BYTE = 0x1f;

const utf8 = new TextDecoder();

/** JSON, gzipped only where it would not fit, since that is slow. A plan for thousands of scopes shrinks twentyfold. */
export function encode(value: unknown): Uint8Array {
  const json = Buffer.from(JSON.stringify(value));
  const bytes = json.length > MAX_MESSAGE_BYTES ? gzipSync(json) : json;
  if (bytes.length > MAX_MESSAGE_BYTES) {
    throw new Failure(
      'tooLarge',
      'The message is past the limit of 1 MiB after compression. Send or ask for less at once.',
    );
  }
  return bytes;
}

export function decode(bytes: Uint8Array): unknown {
  return JSON.parse(utf8.decode(bytes[0] === GZIP_FIRST_BYTE ? gunzipSync(bytes) : bytes));
}
