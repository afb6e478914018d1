import { spawn } from 'node:child_process';
import { devNull } from 'node:os';
import { Failure, messageOf, type Environment } from '@leadline/contracts';

export interface GitOptions {
  signal: AbortSignal;
  /** Lines for its standard input, where nothing can be taken for an option. */
  input?: string[];
  /** Of its output. UTF-8 by default. */
  encoding?: BufferEncoding;
  /** Passed through the environment, so that it shows in no argument and no file. */
  config?: Record<string, string>;
  environment?: Environment;
  /** Blanked out of its errors. */
  secrets?: string[];
  /** Ends it once it has reported no progress for so long. */
  stallMs?: number;
  onProgress?: (report: string) => void;
}

/** Git ran, and ended with an error of its own. */
export class GitError extends Error {}

const INHERITED = /^(PATH|HOME|TMPDIR|SSH_AUTH_SOCK|GIT_(EXEC_PATH|SSH_COMMAND|SSL_CA\w+)|SSL_CERT_\w+|\w+_PROXY)$/i;
const PROGRESS_LINE = /^(Cloning into|(remote: )?(Total \d|[A-Z][a-z]+ (objects|deltas): ))/;
const KEPT_ERROR_LENGTH = 16_384;
const SHOWN_ERROR_LINES = 5;

/** None of the service's own secrets, none of the machine's git configuration, no prompt and, unless asked, no transport. */
function environmentOf({ config = {}, environment }: GitOptions): Environment {
  const entries = Object.entries(config);
  return {
    GIT_SSH_COMMAND: 'ssh -o BatchMode=yes',
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
    LC_ALL: 'C',
    GIT_TERMINAL_PROMPT: '0',
    GIT_ALLOW_PROTOCOL: 'none',
    GIT_FLUSH: '0',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: devNull,
    GIT_CONFIG_COUNT: String(entries.length),
    ...Object.fromEntries(entries.map(([key], index) => [`GIT_CONFIG_KEY_${index}`, key])),
    ...Object.fromEntries(entries.map(([, value], index) => [`GIT_CONFIG_VALUE_${index}`, value])),
    ...environment,
  };
}

function causeOf(stderr: string, secrets: string[] = []): string {
  return secrets
    .reduce((text, secret) => text.replaceAll(secret, '***'), stderr)
    .split(/[\r\n]+/)
    .filter((line) => line.trim() && !PROGRESS_LINE.test(line))
    .slice(-SHOWN_ERROR_LINES)
    .map((line) => line.replace(/^(fatal|error): /, ''))
    .join(' ');
}

function killGroup(leader: number | undefined): void {
  try {
    if (leader) process.kill(-leader, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** Git's output as it comes. Bytes that are not UTF-8 become U+FFFD. Git ends when the reader stops. */
export async function* streamGit(args: string[], options: GitOptions): AsyncGenerator<string> {
  const { signal, input = [], encoding = 'utf8', secrets, stallMs, onProgress } = options;
  signal.throwIfAborted();
  // A process group of its own, so that its transport helpers can be ended with it.
  const git = spawn('git', args, { env: environmentOf(options), detached: true });
  const kill = (): void => killGroup(git.pid);
  let failure: Failure | undefined;
  let stderr = '';
  const watchdog = stallMs
    ? setTimeout(() => {
        failure = new Failure('unavailable', `the transfer stalled for ${stallMs / 1000} s`);
        kill();
      }, stallMs)
    : undefined;
  const closed = new Promise<number | null>((resolve) => git.once('close', resolve));
  signal.addEventListener('abort', kill);
  git.once('error', (error) => (failure = new Failure('internal', `Cannot run git: ${messageOf(error)}`)));
  git.stderr.setEncoding('utf8').on('data', (report: string) => {
    stderr = (stderr + report).slice(-KEPT_ERROR_LENGTH);
    watchdog?.refresh();
    onProgress?.(report);
  });
  // A git that fails early closes its input; its exit code reports the failure.
  git.stdin.on('error', () => undefined).end(input.map((line) => `${line}\n`).join(''));
  try {
    yield* git.stdout.setEncoding(encoding) as AsyncIterable<string>;
    const code = await closed;
    signal.throwIfAborted();
    if (failure) throw failure;
    if (code !== 0) throw new GitError(causeOf(stderr, secrets) || `git ended with ${code ?? git.signalCode}`);
  } finally {
    clearTimeout(watchdog);
    signal.removeEventListener('abort', kill);
    if (git.exitCode === null && git.signalCode === null) kill();
  }
}

/** The lines of git's output. */
export async function runGit(args: string[], options: GitOptions): Promise<string[]> {
  let output = '';
  for await (const chunk of streamGit(args, options)) output += chunk;
  return output.split('\n').slice(0, -1);
}

/** A git directory of our own, to read a history from. */
export class Repository {
  constructor(
    readonly directory: string,
    private readonly options: Pick<GitOptions, 'signal' | 'environment'>,
  ) {}

  read(args: string[], input?: string[]): Promise<string[]> {
    return runGit(['--git-dir', this.directory, ...args], { ...this.options, input });
  }

  stream(args: string[], input: string[], encoding?: BufferEncoding): AsyncIterable<string> {
    return streamGit(['--git-dir', this.directory, ...args], { ...this.options, input, encoding });
  }
}
