export interface ToolResponse {
  status: number;
  /** By lower-case name. */
  headers: Partial<Record<string, string>>;
  /** The parsed JSON, or the raw text if it is not JSON. */
  body: unknown;
}

// The closing quote is optional. Otherwise a truncated response would take quadratic time to scan.
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g;

/** Parses JSON. Integers too large for a double become strings, so that ids stay exact. */
export function parseBody(text: string): unknown {
  const isInexact = (token: string): boolean => /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token));
  const exact = /[:,[]\s*-?\d{16}/.test(text)
    ? text.replace(STRING_OR_NUMBER, (token) => (isInexact(token) ? `"${token}"` : token))
    : text;
  try {
    return JSON.parse(exact);
  } catch {
    return text;
  }
}

/** The query string of the next page. The link's host is ignored, as servers behind a proxy often get it wrong. */
export function nextPageQuery({ headers }: ToolResponse, current: URLSearchParams): string | undefined {
  const link = /<([^<>]*)>\s*;\s*rel="?next"?/.exec(headers.link ?? '')?.[1];
  if (link?.includes('?')) return link.slice(link.indexOf('?') + 1);
  const page = headers['x-next-page'];
  if (!page) return undefined;
  const next = new URLSearchParams(current);
  next.set('page', page);
  return next.toString();
}
