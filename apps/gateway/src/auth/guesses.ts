import { hash } from 'node:crypto';
import type { Request } from 'express';
import ipaddr from 'ipaddr.js';

export const MAX_GUESSES = 20;
export const GUESS_WINDOW_MS = 10 * 60_000;
export const MAX_REMEMBERED = 10_000;

/** An IPv4 address, however it is written, or the /64 of an IPv6 address, all of which one machine can use. */
export function clientOf({ ip = '' }: Pick<Request, 'ip'>): string {
  // Some proxies add the client's port.
  const bare = ip.replace(/^\[(.*)](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
  if (!ipaddr.isValid(bare)) return ip;
  const address = ipaddr.process(bare);
  return address.kind() === 'ipv4' ? address.toString() : address.toNormalizedString().split(':', 4).join(':');
}

function digestOf(...parts: string[]): string {
  return hash('sha256', JSON.stringify(parts), 'base64');
}

/** Sets an entry as the newest, and forgets the oldest once there are too many. */
function remember<Value>(entries: Map<string, Value>, key: string, value: Value): void {
  entries.delete(key);
  entries.set(key, value);
  const [oldest = key] = entries.keys();
  if (entries.size > MAX_REMEMBERED) entries.delete(oldest);
}

/**
 * Limits how many different secrets a client may try. A repeated one teaches nothing and counts once, so a job with a
 * stale key locks nobody out. A secret counts from before it is checked, so guesses sent at once gain nothing.
 */
export class Guesses {
  /** By client, when each secret was first tried. */
  private readonly unproven = new Map<string, Map<string, number>>();
  /** Per client: a token in use elsewhere must not stand out among a stranger's guesses. */
  private readonly proven = new Map<string, true>();

  /** Counts a try. Gives how many milliseconds the client must wait before `secret` may be checked, or 0. */
  attempt(client: string, secret: string, now: number): number {
    const guess = digestOf(client, secret);
    if (this.proven.has(guess)) return 0;
    const earlier = [...(this.unproven.get(digestOf(client)) ?? [])];
    const recent = new Map(earlier.filter(([, triedAt]) => triedAt + GUESS_WINDOW_MS > now));
    remember(this.unproven, digestOf(client), recent);
    if (recent.has(guess)) return 0;
    if (recent.size >= MAX_GUESSES) return Math.min(...recent.values()) + GUESS_WINDOW_MS - now;
    recent.set(guess, now);
    return 0;
  }

  /** The secret was right. The client's other guesses still count. */
  prove(client: string, secret: string): void {
    const guess = digestOf(client, secret);
    this.unproven.get(digestOf(client))?.delete(guess);
    remember(this.proven, guess, true);
  }
}
