import { messageOf, Settings } from '@leadline/contracts';
import { Database, grantReading, setReaderPassword } from '@leadline/database';
import { log } from '@leadline/messaging';
import { Injectable, type OnModuleInit } from '@nestjs/common';

/** Sets up the read-only SQL role. Leadline works without one, so a refusal is only a warning. */
@Injectable()
export class ReaderAccess implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  async onModuleInit(): Promise<void> {
    const password = this.settings.get('LEADLINE_SQL_PASSWORD');
    if (password) await setReaderPassword(this.database, password).catch(warning('apply LEADLINE_SQL_PASSWORD'));
    // Also without a password, for a role that an administrator has made.
    await grantReading(this.database).catch(warning('grant the read-only role its tables'));
  }
}

function warning(action: string): (error: unknown) => void {
  return (error) => {
    log.warn({ problem: messageOf(error) }, `Could not ${action}. docs/sql.md says how to set the role up by hand.`);
  };
}
