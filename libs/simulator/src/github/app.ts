import { generateKeyPairSync, verify, type KeyObject } from 'node:crypto';
import { z } from 'zod';

const TOKEN_LIFE_MS = 3_600_000;
const MAX_JWT_SECONDS = 600;

const Header = z.object({ alg: z.literal('RS256') });
const Claims = z.object({ iss: z.union([z.string(), z.number()]), iat: z.int(), exp: z.int() });

/** Generating a key is slow, so it is done once, on first use. */
let key: KeyObject | undefined;
const privateKey = (): KeyObject => (key ??= generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey);

/** A GitHub App with one installation, which sees every repository. */
export class App {
  readonly appId = 7001;
  readonly installationId = 8001;
  private readonly expiries = new Map<string | undefined, Date>();
  private issued = 0;

  constructor(private readonly now: () => Date) {}

  get secretKey(): string {
    return privateKey().export({ type: 'pkcs1', format: 'pem' }).toString();
  }

  /** Expires every installation token issued so far. */
  expireTokens(): void {
    this.expiries.clear();
  }

  issueToken(): { token: string; expiresAt: Date } {
    const token = `simulated-installation-token-${++this.issued}`;
    const expiresAt = new Date(this.now().getTime() + TOKEN_LIFE_MS);
    this.expiries.set(token, expiresAt);
    return { token, expiresAt };
  }

  accepts(token: string | undefined): boolean {
    const expiresAt = this.expiries.get(token);
    return expiresAt !== undefined && this.now() < expiresAt;
  }

  /** Why a JWT is invalid, or null. Clients sign with the real clock, so this does not use the company's. */
  jwtProblem(jwt: string): string | null {
    const [header = '', payload = '', signature = ''] = jwt.split('.');
    const claims = decode(payload, Claims);
    const isSigned = verify(
      'sha256',
      Buffer.from(`${header}.${payload}`),
      privateKey(),
      Buffer.from(signature, 'base64url'),
    );
    if (!claims || !decode(header, Header) || !isSigned || `${claims.iss}` !== `${this.appId}`) {
      return 'A JSON web token could not be decoded';
    }
    const now = Date.now() / 1000;
    if (claims.iat > now) return "'Issued at' claim ('iat') must be in the past";
    if (claims.exp <= now) return "'Expiration time' claim ('exp') must be in the future";
    return claims.exp > now + MAX_JWT_SECONDS ? "'Expiration time' claim ('exp') is too far in the future" : null;
  }
}

function decode<Part>(text: string, schema: z.ZodType<Part>): Part | null {
  try {
    return schema.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    return null;
  }
}
