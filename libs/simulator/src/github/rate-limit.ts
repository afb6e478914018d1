import type { Response } from 'express';
import { RateLimitWindow } from '../server/rate-limit-window';
import { TOKEN_OWNER, type GithubOptions, type Site } from './site';

/** Spends points, sets the rate-limit headers, and returns whether the limit is exceeded. */
export type Spend = (points: number, response: Response) => boolean;

export const EXCEEDED = `API rate limit exceeded for user ID ${TOKEN_OWNER.id}.`;

const DOTCOM_LIMIT = { requests: 5000 };

export function rateLimiter({ company, options }: Site, resource: 'core' | 'graphql'): Spend {
  const usageWindow = new RateLimitWindow(() => company.now());
  return (points, response) => {
    const rateLimit = limitOf(options);
    if (!rateLimit) return false;
    const { requests: limit, periodSeconds = 3600 } = rateLimit;
    const { used: requested, reset } = usageWindow.spend(points, periodSeconds);
    const used = Math.min(requested, limit);
    const remaining = limit - used;
    for (const [name, value] of Object.entries({ limit, used, remaining, reset, resource })) {
      response.set(`x-ratelimit-${name}`, `${value}`);
    }
    return requested > limit;
  };
}

function limitOf({ rateLimit, layout }: GithubOptions): GithubOptions['rateLimit'] {
  return rateLimit ?? (layout === 'dotcom' ? DOTCOM_LIMIT : undefined);
}
