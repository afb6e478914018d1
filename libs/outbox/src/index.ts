export { Outbox, OutboxModule } from './outbox';
export { OutboxEntry, outboxMigration } from './outbox-entry.entity';
