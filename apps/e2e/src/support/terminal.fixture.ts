import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './processes.fixture';

const quoted = (word) => `'${word.replaceAll("'", String.raw`'\''`)}'`;

/** Runs `leadline` on a pseudo-terminal, made by util-linux's `script`. A question gets `answer`, or else Ctrl-D. */
export async function onTerminal(args, environment, answer) {
  const command = [process.execPath, `${ROOT}/dist/apps/cli/src/main.js`, ...args].map(quoted).join(' ');
  const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null'], {
    env: { PATH: process.env.PATH, ...environment },
  });
  let screen = '';
  child.stdout.on('data', (chunk) => {
    screen += chunk;
    if (screen.endsWith('[y/N] ')) child.stdin.write(answer ?? '\x04');
  });
  const [code] = await once(child, 'close');
  return { code, screen };
}
