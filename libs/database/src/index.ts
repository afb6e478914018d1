export { storable, storableJson } from './bulk';
export { Database, DatabaseModule, provideDatabase } from './database';
export { isBrokenReference, isDuplicate } from './errors';
export { grantReading } from './reader/grants';
export { readerUrl, setReaderPassword } from './reader/role';
export { viewsMigration } from './reader/views';
export { breakingMigration, migration, type Schema } from './schema';
export { inTransaction, Store, type Row } from './store';
