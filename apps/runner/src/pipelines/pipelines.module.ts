import { Module } from '@nestjs/common';
import { SyncsModule } from '../syncs/syncs.module';
import { Dispatcher } from './dispatcher';
import { Pipelines } from './pipelines';
import { PipelinesController } from './pipelines.controller';
import { RunQueues } from './run-queues';

@Module({
  imports: [SyncsModule],
  controllers: [PipelinesController],
  providers: [Pipelines, RunQueues, Dispatcher],
  exports: [Pipelines, RunQueues, Dispatcher],
})
export class PipelinesModule {}
