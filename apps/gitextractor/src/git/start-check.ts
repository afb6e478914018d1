import { messageOf } from '@leadline/contracts';
import { log } from '@leadline/messaging';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { runGit } from './git';

const TIMEOUT_MS = 10_000;

/** Only warns: without git the service can still save connections and plan, and git may be installed while it runs. */
@Injectable()
export class GitStartCheck implements OnModuleInit {
  async onModuleInit(): Promise<void> {
    await runGit(['--version'], { signal: AbortSignal.timeout(TIMEOUT_MS) }).catch((error: unknown) => {
      log.warn({ problem: messageOf(error) }, 'No repository can be synced until git is installed and on the PATH');
    });
  }
}
