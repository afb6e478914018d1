import path from 'node:path';
import { Failure, Settings } from '@leadline/contracts';
import { backUpHome, peekSecret, restoreHome } from '@leadline/embedded';
import { homeOf } from '../host/host';
import { interruptSignal } from '../host/lifecycle';

export async function backup(file: string): Promise<void> {
  const home = embeddedHome('pg_dump');
  await backUpHome(home, path.resolve(file), interruptSignal());
  console.log(`Backed up ${home} to ${file}. It holds secrets, so keep it private.`);
  warnIfKeyIsExternal(home);
}

export async function restore(file: string): Promise<void> {
  const home = embeddedHome('pg_restore');
  await restoreHome(home, path.resolve(file));
  console.log(`Restored ${file} to ${home}. Start it with "leadline up".`);
  warnIfKeyIsExternal(home);
}

function embeddedHome(toolOtherwise: string): string {
  if (!new Settings(process.env).get('DATABASE_URL')) return homeOf(process.env);
  throw new Failure('invalid', `DATABASE_URL is set, so the database is not in the home. Use ${toolOtherwise}.`);
}

function warnIfKeyIsExternal(home: string): void {
  const kept = peekSecret(home, 'encryption-key');
  if (kept && kept === (new Settings(process.env).get('LEADLINE_ENCRYPTION_KEY') ?? kept)) return;
  console.error(
    "warning: LEADLINE_ENCRYPTION_KEY is not in the backup. Connections' secrets open only with the same key.",
  );
}
