import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { Connections } from './connections';
import { ConnectionsController } from './connections.controller';
import { Removal } from './removal';

@Module({
  imports: [OutboxModule],
  controllers: [ConnectionsController],
  providers: [Connections, Removal],
  exports: [Connections, Removal],
})
export class ConnectionsModule {}
