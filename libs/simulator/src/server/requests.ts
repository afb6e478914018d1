import type { Request } from 'express';
import { z } from 'zod';

export function credentials(request: Request, scheme: 'Bearer' | 'Basic'): string | undefined {
  const [sentScheme, value] = request.get('Authorization')?.split(' ') ?? [];
  return sentScheme?.toLowerCase() === scheme.toLowerCase() ? value : undefined;
}

/** Any user name will do, but there must be one. */
export function basicPassword(request: Request): string | undefined {
  const pair = Buffer.from(credentials(request, 'Basic') ?? '', 'base64').toString();
  return /^[^:]+:(.*)$/.exec(pair)?.[1];
}

export const flag = z.stringbool().optional();

export const time = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()])
  .transform((text) => new Date(text))
  .optional();

export const direction = z.enum(['asc', 'desc']);
