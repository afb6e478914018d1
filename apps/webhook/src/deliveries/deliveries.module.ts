import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { DeliveriesController } from './deliveries.controller';
import { Inbox } from './inbox';
import { Reconversion } from './reconversion';
import { Relay } from './relay';

@Module({
  imports: [OutboxModule, ConnectionsModule],
  controllers: [DeliveriesController],
  providers: [Inbox, Relay, Reconversion],
  exports: [Reconversion],
})
export class DeliveriesModule {}
