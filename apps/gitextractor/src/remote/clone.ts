import { existsSync } from 'node:fs';
import { mkdir, rename, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '@leadline/contracts';
import type { TaskContext } from '@leadline/plugin-sdk';
import { GitError, Repository, runGit } from '../git/git';
import { cacheIn, folderOf, remove } from './cache';
import { withAdvice, type Transport } from './transport';

type Task = Pick<TaskContext, 'signal' | 'sync' | 'progress'>;

/** A repository that this task has brought up to date. */
export interface Collected {
  repository: Repository;
  /** Brings in objects by their ids, commits with their ancestors. Absent for a folder, which has all that there is. */
  fetch?: (kind: 'blobs' | 'commits', ids: string[]) => Promise<void>;
}

const REFSPECS = ['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'];
const RECEIVED = /Receiving objects: +\d+% \((\d+)\/(\d+)\)/;

/** The cached bare clone of one repository, without blobs. The runner lets one task at a time use it. */
export class Clone {
  private readonly repository: Repository;

  private constructor(
    private readonly folder: string,
    private readonly task: Task,
  ) {
    this.repository = new Repository(join(folder, 'clone.git'), { signal: task.signal });
  }

  static async open(home: string | undefined, repoId: string, task: Task): Promise<Clone> {
    return new Clone(folderOf(await cacheIn(home), repoId), task);
  }

  /** As the last update left it, if there was one. */
  get cached(): Repository | undefined {
    return existsSync(this.repository.directory) ? this.repository : undefined;
  }

  /** Deletes the clone, and returns a path in its folder for a view of a local repository. */
  async discard(): Promise<string> {
    await remove(this.folder);
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    return join(this.folder, 'view.git');
  }

  /** Clones again if the fetch fails, which fixes a stale lock, a damaged clone or a changed URL. */
  async update(transport: Transport): Promise<Collected> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    // Shows the sweeper that it is in use.
    await utimes(this.folder, new Date(), new Date());
    try {
      if (this.task.sync.fullSync || !(await this.tryFetch(transport))) await this.reclone(transport);
    } catch (error) {
      this.task.signal.throwIfAborted();
      throw new Error(`Cannot fetch ${transport.url}: ${withAdvice(messageOf(error))}`, { cause: error });
    }
    return { repository: this.repository, fetch: (kind, ids) => this.fetchObjects(kind, ids, transport) };
  }

  /** Fails as a whole if the server refuses one of them. */
  private fetchObjects(kind: 'blobs' | 'commits', ids: string[], transport: Transport): Promise<void> {
    // A server that is told which commits the clone has takes it to have their blobs too.
    const config = { ...transport.config, ...(kind === 'blobs' && { 'fetch.negotiationAlgorithm': 'noop' }) };
    return this.transfer(this.fetchCommand('--no-tags', '--stdin'), ['origin'], { ...transport, config }, ids);
  }

  private fetchCommand(...flags: string[]): string[] {
    return ['--git-dir', this.repository.directory, 'fetch', '--no-auto-gc', '--no-write-fetch-head', ...flags];
  }

  private async tryFetch(transport: Transport): Promise<boolean> {
    if (!this.cached) return false;
    try {
      const [origin] = await this.repository.read(['config', 'remote.origin.url']);
      if (origin !== transport.url) return false;
      await this.transfer(this.fetchCommand('--prune'), ['origin', ...REFSPECS], transport);
      // Apart from the fetch, where its silence would be taken for a stall.
      await this.repository.read(['-c', 'gc.autoDetach=false', 'gc', '--auto', '--quiet']);
      return true;
    } catch (error) {
      if (error instanceof GitError) return false;
      throw error;
    }
  }

  /** Built aside and moved into place, so that a clone is never incomplete, and a failure keeps the old one. */
  private async reclone(transport: Transport): Promise<void> {
    const draft = join(this.folder, 'draft.git');
    const discarded = join(this.folder, 'discarded.git');
    const clear = (): Promise<unknown> => Promise.all([draft, discarded].map(remove));
    await clear();
    try {
      const clone = ['clone', '--bare', '--filter=blob:none', '--template='];
      await this.transfer(clone, [transport.url, draft], transport);
      if (existsSync(join(draft, 'shallow'))) throw new Error('it is a shallow clone, which lacks history');
      if (this.cached) await rename(this.repository.directory, discarded);
      await rename(draft, this.repository.directory);
    } finally {
      await clear();
    }
  }

  private async transfer(command: string[], operands: string[], transport: Transport, input?: string[]): Promise<void> {
    const { caCert, environment } = transport;
    const caFile = join(this.folder, 'ca.pem');
    if (caCert) await writeFile(caFile, caCert);
    await runGit([...command, '--progress', '--', ...operands], {
      ...transport,
      input,
      environment: { ...environment, ...(caCert && { GIT_SSL_CAINFO: caFile }) },
      signal: this.task.signal,
      onProgress: (report) => {
        const [, received, total] = RECEIVED.exec(report) ?? [];
        if (received) this.task.progress(Number(received), Number(total));
      },
    });
  }
}
