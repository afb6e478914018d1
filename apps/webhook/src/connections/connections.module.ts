import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { LogModule } from '../log/log.module';
import { Connections } from './connections';
import { ConnectionsController } from './connections.controller';
import { ProjectConnections } from './project-connections';

@Module({
  imports: [OutboxModule, LogModule],
  controllers: [ConnectionsController],
  providers: [Connections, ProjectConnections],
  exports: [Connections, ProjectConnections],
})
export class ConnectionsModule {}
