import { promisify } from 'node:util';
import { Failure, invalid, LIMITS, messageOf } from '@leadline/contracts';
import { json, type Request, type Response } from 'express';

type BodyReader = (request: Request, response: Response) => Promise<unknown>;

/** Called only once the caller is known, so that strangers cannot make the gateway read large bodies. */
export const readBody = jsonReader(LIMITS.bodyBytes);

export const readSignIn = jsonReader(LIMITS.signInBytes);

function jsonReader(limit: number): BodyReader {
  // Whatever the Content-Type, since `curl -d` sends JSON as a form.
  const parse = promisify(json({ limit, type: () => true }));
  return async (request, response) => {
    await parse(request, response).catch((error: unknown) => {
      throw refusalOf(error, limit);
    });
    const body: unknown = request.body;
    checkShape(body, LIMITS.bodyDepth);
    return body;
  };
}

function refusalOf(error: unknown, limit: number): Failure {
  if ((error as { status?: number }).status === 413) {
    const size = limit < 2 ** 20 ? `${limit / 2 ** 10} KiB` : `${limit / 2 ** 20} MiB`;
    return new Failure('tooLarge', `The body is past the limit of ${size}`);
  }
  // The parser's message quotes the body, which may hold a secret.
  const position = /at position \d+/.exec(messageOf(error))?.[0];
  return invalid('body', `is not a JSON object in UTF-8${position ? ` (${position})` : ''}`);
}

/** Before any schema, which would recurse into every level and describe every wrong item. */
function checkShape(value: unknown, levelsLeft: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (levelsLeft === 0) throw invalid('body', `is nested past the limit of ${LIMITS.bodyDepth} levels`);
  const items = Object.values(value);
  if (items.length > LIMITS.listLength)
    throw invalid('body', `has a list or object past the limit of ${LIMITS.listLength} items`);
  for (const item of items) checkShape(item, levelsLeft - 1);
}
