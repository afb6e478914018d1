import { spawnSync } from 'node:child_process';

/** Why git cannot be run, if that is so. */
export function whyNoGit(): string | undefined {
  const { error, status, signal, stderr } = spawnSync('git', ['--version'], { encoding: 'utf8' });
  if (error && 'code' in error && error.code === 'ENOENT') return 'git is not installed, or not on the PATH';
  // On macOS without the developer tools, `git` is a stub that fails.
  return status === 0 ? undefined : `git does not run (${error?.message ?? (stderr.trim() || (status ?? signal))})`;
}

export function requireGit(): void {
  const problem = whyNoGit();
  if (problem) throw new Error(`${problem}. This command needs it to read repositories.`);
}
