import { escapeIdentifier } from 'pg';
import type { Store } from '../store';
import { readerOf } from './role';
import { REPORTS } from './views';

const READABLE_SCHEMAS = ['lake', REPORTS];
const LARGE_OBJECT_MAKERS = 'lo_creat(integer), lo_create(oid), lo_from_bytea(oid, bytea)';

/** Lets the reader's role, if there is one, read the lake and the views, also those that are yet to be created. */
export function grantReading(store: Store): Promise<void> {
  return store.transaction(async (transaction) => {
    const { database, role, exists } = await readerOf(transaction);
    if (!exists) return;
    const reader = escapeIdentifier(role);
    for (const schema of READABLE_SCHEMAS) {
      // A table of a migration that is under way would get neither of the two grants.
      await transaction.lock('migration', schema);
      await transaction.query(
        `create schema if not exists ${schema};
         grant usage on schema ${schema} to ${reader};
         grant select on all tables in schema ${schema} to ${reader};
         alter default privileges in schema ${schema} grant select on tables to ${reader}`,
      );
    }
    await transaction.query(`grant connect on database ${escapeIdentifier(database)} to ${reader}`);
    await revokePublicCreation(transaction, database);
  });
}

/** These rights can only be revoked from all roles at once, so a database with other tenants is left alone. */
async function revokePublicCreation(store: Store, database: string): Promise<void> {
  const [rights] = await store.query<{ isSuperuser: boolean; ownsPublic: boolean }>(
    `select rolsuper as "isSuperuser",
       exists (select from pg_namespace where nspname = 'public' and pg_has_role(nspowner, 'usage')) as "ownsPublic"
     from pg_roles self
     where rolname = current_user and not exists (
       select from pg_class join pg_roles owner on owner.oid = relowner where relowner <> self.oid and not owner.rolsuper
     )`,
  );
  if (!rights) return;
  // Does nothing unless the database is ours.
  await store.query(`revoke temporary on database ${escapeIdentifier(database)} from public`);
  if (rights.ownsPublic) await store.query('revoke create on schema public from public');
  if (rights.isSuperuser) await store.query(`revoke execute on function ${LARGE_OBJECT_MAKERS} from public`);
}
