import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { SyncGauges } from './sync-gauges';
import { SyncStates } from './sync-states';
import { SyncsController } from './syncs.controller';

@Module({
  imports: [OutboxModule],
  controllers: [SyncsController],
  providers: [SyncStates, SyncGauges],
  exports: [SyncStates],
})
export class SyncsModule {}
