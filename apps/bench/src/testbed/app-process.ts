import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Environment } from '@leadline/contracts';

/** One of the built apps, in a process of its own. */
export class AppProcess {
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;

  constructor(app: string, environment: Environment, args: string[] = []) {
    const main = path.resolve(__dirname, '../../..', app, 'src/main.js');
    const profiles = process.env.LEADLINE_BENCH_PROFILES;
    const flags = profiles ? ['--cpu-prof', `--cpu-prof-dir=${profiles}`] : [];
    const env = { PATH: process.env.PATH, ...environment };
    this.child = spawn(process.execPath, [...flags, main, ...args], { env, stdio: ['ignore', 'ignore', 'inherit'] });
    this.exited = once(this.child, 'close');
  }

  /** Resident memory, now or at its highest. Only Linux tells the latter. */
  megabytes(when: 'now' | 'peak'): number {
    const status = readFileSync(`/proc/${String(this.child.pid)}/status`, 'utf8');
    return Number((when === 'now' ? /VmRSS:\s*(\d+)/ : /VmHWM:\s*(\d+)/).exec(status)?.[1]) / 1024;
  }

  async stop(): Promise<void> {
    this.child.kill();
    await this.exited;
  }
}
