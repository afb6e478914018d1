import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { LogModule } from '../log/log.module';
import { DeliveriesController } from './deliveries.controller';
import { Inbox } from './inbox';
import { Reconversion } from './reconversion';
import { Relay } from './relay';

@Module({
  imports: [OutboxModule, ConnectionsModule, LogModule],
  controllers: [DeliveriesController],
  providers: [Inbox, Relay, Reconversion],
  exports: [Reconversion],
})
export class DeliveriesModule {}
