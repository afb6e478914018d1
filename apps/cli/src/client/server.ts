import { isIPv6 } from 'node:net';
import { Failure, HttpClient, NoLeadline, Settings } from '@leadline/contracts';
import { peekSecret } from '@leadline/embedded';
import { homeOf } from '../host/host';

const LOOPBACK_OF: Partial<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** A client of the Leadline that the environment names. The home's token goes to the home's own server alone. */
export function connectToServer(): HttpClient {
  const settings = new Settings(process.env);
  const localUrl = localUrlOf(settings);
  const url = settings.get('LEADLINE_URL')?.replace(/\/+$/, '') ?? localUrl;
  const given = settings.get('LEADLINE_TOKEN')?.trim();
  if (given && !/^[ -~]+$/.test(given)) throw new Failure('invalid', 'LEADLINE_TOKEN must be printable ASCII');
  if (given) return new HintingClient(url, given, 'Check LEADLINE_TOKEN.');
  if (url !== localUrl)
    throw new Failure('invalid', `LEADLINE_TOKEN must be set, to a token of the Leadline at ${url}`);

  const home = homeOf(process.env);
  const kept = peekSecret(home, 'token');
  const finding = kept ? `The token in ${home} is not this server's` : `${home} holds no token`;
  return new HintingClient(url, kept, `${finding}: set LEADLINE_TOKEN.`);
}

function localUrlOf(settings: Settings): string {
  const host = LOOPBACK_OF[settings.get('HOST')] ?? settings.get('HOST');
  return `http://${isIPv6(host) ? `[${host}]` : host}:${settings.get('PORT')}`;
}

/** Adds a hint to errors that a setting can fix. */
class HintingClient extends HttpClient {
  constructor(
    url: string,
    token: string | undefined,
    private readonly tokenHint: string,
  ) {
    super(url, token);
  }

  override async send<Answer>(method: string, path: string, body?: unknown): Promise<Answer> {
    try {
      return await super.send<Answer>(method, path, body);
    } catch (error) {
      throw error instanceof Failure ? this.withHint(error) : error;
    }
  }

  private withHint(failure: Failure): Failure {
    const { kind, message } = failure;
    if (failure instanceof NoLeadline) {
      return new Failure(
        'unavailable',
        `${message}\nStart it with "leadline up", or set LEADLINE_URL to where it runs.`,
      );
    }
    return kind === 'unauthorized' || kind === 'forbidden'
      ? new Failure(kind, `${message}\n${this.tokenHint}`)
      : failure;
  }
}
